import pytest


@pytest.fixture
def figures(monkeypatch):
    """Draws a sweep's plots only when a test asks for one by name, which saves most of its time."""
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
    return figure
