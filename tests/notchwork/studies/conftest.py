import pytest


@pytest.fixture
def figures(monkeypatch):
    """Draws a plot only when a test asks for it by name, and no formula, which saves time."""
    charts = {}

    def keep(draw, system, path):
        charts[path.stem] = draw, system
        return []

    def figure(name):
        from matplotlib.figure import Figure

        drawn = Figure()
        draw, system = charts[name]
        draw(drawn, system)
        return drawn

    monkeypatch.setattr("notchwork.studies.writing.save_chart", keep)
    monkeypatch.setattr("notchwork.studies.sizing.report.save_chart", keep)
    monkeypatch.setattr("notchwork.output.reports.page.typeset", lambda tex: None)
    return figure
