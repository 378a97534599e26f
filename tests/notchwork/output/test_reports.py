"""The HTML reports, as headless Chromium shows them."""

import base64
import csv
import re
import shutil
from pathlib import Path

import pytest
from browser import chromium
from matplotlib.figure import Figure
from shapes import ROOT, reference_mesh

import models
import notchwork
from notchwork.core.fields import Field
from notchwork.core.schema import units_of
from notchwork.kinds.registry import kinds, sketch_of
from notchwork.output.reports.result import summary
from notchwork.output.reports.typesetting import typeset
from notchwork.output.surfaces import Stored
from notchwork.output.tables import main_names
from notchwork.plotting.figures import save_chart

BAR = ROOT / "examples/u-groove.toml"
TITLE = '=1+1 </title><script>document.title="run"</script> $x^ <b>{{ 軸 }}'
# Reports what a reader would find.
PROBE = """(async () => {
  const wait = () => new Promise((go) => setTimeout(go, 50));
  const texts = (selector) => [...document.querySelectorAll(selector)].map((e) => e.innerText);
  await Promise.all([...document.images].map((image) => image.decode()));
  const found = {
    title: document.title, heading: texts("h1"), sections: texts("h2"),
    text: document.body.innerText,
    assumed: texts(".assumed td:first-child"), bold: texts("b"), views: [],
    formulas: [...document.querySelectorAll(".formula img")].map((image) => image.width),
    overflow: document.documentElement.scrollWidth > innerWidth,
  };
  for (const canvas of document.querySelectorAll("canvas")) {
    const pixels = () => canvas.getContext("2d").getImageData(0, 0, 1200, 900).data;
    for (let tries = 0; !pixels()[3] && tries < 400; tries++) await wait();
    const before = pixels(), box = canvas.getBoundingClientRect();
    const send = (type, x, y = 0) => canvas.dispatchEvent(new PointerEvent(type,
      { clientX: box.x + box.width / 2 + x, clientY: box.y + box.height / 2 + y }));
    const read = [[60, 0], [30, 95]].map((at) => {
      send("pointermove", ...at);
      return canvas.parentNode.querySelector("output").textContent;
    });
    send("pointerdown", 0); send("pointermove", 120); send("pointerup", 120);
    await wait();
    const after = pixels(), share = (test) => before.filter(test).length / before.length;
    found.views.push({ read, painted: share((v) => v < 255),
      turned: share((v, i) => v != after[i]) });
  }
  return found;
})()"""


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    with chromium(tmp_path_factory.mktemp("profile")) as started:
        yield started


@pytest.fixture
def opened(browser, tmp_path_factory):
    """What the probe finds in a report that has been moved away from its folder."""

    def probe(report):
        text = report.read_text(encoding="utf-8")
        assert not re.search(r'(src|href)="(?!data:)|url\(|@import', text)
        browser.open(Path(shutil.copy(report, tmp_path_factory.mktemp("alone"))))
        return browser.value(PROBE)

    return probe


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    folder = tmp_path_factory.mktemp("run")
    notchwork.run(BAR, overrides={"title": TITLE}).save(folder)
    return folder / "report.html"


def test_the_report_of_a_run(report, opened):
    page = opened(report)
    assert page["title"] == TITLE
    assert page["heading"] == [TITLE]
    assert page["bold"] == []
    assert page["sections"][0] == "Main results"
    assert page["sections"][-4:] == ["Pictures", "Convergence", "Inputs", "Equations"]
    assert page["text"].index("Converged") < page["text"].index("Inputs")
    assert page["assumed"] == ["youngs_modulus", "poissons_ratio"]
    assert re.search(r"2\.518\t± [\d.]+ %\s+kt_tension", page["text"])
    assert re.search(r"2\.314\s+-8\.1 %\tpilkey_kt_tension", page["text"])
    assert page["text"].count("Range") == len(page["formulas"]) == 6
    assert min(page["formulas"]) > 100
    assert re.search(r"gmsh \d", page["text"])
    assert not page["overflow"]
    assert len(page["views"]) == 3
    for view in page["views"]:
        assert view["painted"] > 0.03
        assert view["turned"] > 0.03
        assert view["read"][0].endswith(" MPa")


def test_it_prints_on_a_few_pages(report, browser):
    browser.open(report)
    printed = base64.b64decode(browser.call("Page.printToPDF")["data"])
    assert 3 <= len(re.findall(rb"/Type /Page\b", printed)) <= 6


def test_wide_tables_fit_a_printed_page(browser, tmp_path):
    result = notchwork.run(ROOT / "examples/shaft-line.toml", overrides={"speed_steps": 10})
    summary(result, "mm").write(tmp_path / "summary.html")
    browser.open(tmp_path / "summary.html")
    browser.call("Emulation.setEmulatedMedia", media="print")
    width = browser.value("""document.body.style.width = "178mm";  // A4 less the margins
      Math.max(...[...document.querySelectorAll("table")].map((table) => table.offsetWidth))""")
    browser.call("Emulation.setEmulatedMedia", media="")
    assert width == round(178 / 25.4 * 96)


def test_a_hidden_peak_is_marked_at_its_twin(tmp_path):
    mesh = reference_mesh("roll-coupling")
    field = Field("", mesh, {"value": mesh.points[:, 0]}, "", "", "half-turn")
    field.write(tmp_path / "half.vtu")
    stored = Stored(tmp_path / "half.vtu", field.to_dict())
    # Two places on the round shank. The camera stands towards −x and +y.
    radius, z = mesh.points[:, 1].max(), 0.9 * mesh.points[:, 2].min()
    assert stored.in_sight((0, radius, z)).tolist() == [0, radius, z]
    assert stored.in_sight((radius, 0, z)).tolist() == [-radius, 0, z]


def test_the_pointer_reads_a_faces_number(cli, opened, tmp_path):
    assert cli("faces", "example-bracket", "--out", tmp_path).status == 0
    (view,) = opened(tmp_path / "faces.html")["views"]
    assert view["read"] == ["", "Face 9"]  # the air above the arm, and its top


def test_the_reports_of_a_sweep_and_its_calibration_share_a_folder(opened, tmp_path):
    base = {
        "kind": "u-groove",
        "title": TITLE,
        "large_diameter": "60 mm",
        "small_diameter": "40 mm",
    }
    radii = [f"{radius} mm" for radius in (1, 2, 3, 4, 5, 6, 900)]
    done = notchwork.sweep(
        {"case": base, "fem": False, "vary": {"radius": radii}}, tmp_path, jobs=1
    )
    fit = notchwork.calibrate(done.table, "pilkey_kt_torsion", "radius")
    fit.save(tmp_path)
    page = opened(tmp_path / "sweep.html")
    assert page["heading"] == [TITLE]
    assert page["bold"] == []
    assert "7 cases: 6 ok, 1 invalid." in page["text"]
    assert "Row 7: radius 900 mm exceeds" in page["text"]
    assert len(page["formulas"]) == 6
    assert page["assumed"] == ["youngs_modulus", "poissons_ratio"]
    with done.table.open(encoding="utf-8-sig") as table:
        assert next(csv.DictReader(table))["title"] == f"'{TITLE}"  # a spreadsheet runs no formula

    page = opened(tmp_path / "calibration.html")
    assert page["sections"][-5:] == [
        "Equation",
        "Coefficients",
        "Errors",
        "Range in which it holds",
        "Plots",
    ]
    assert f"{fit.coefficients['C'].value:.6g}" in page["text"]
    assert "6 ok, 1 invalid" in done._repr_html_()
    assert "95 % interval" in fit._repr_html_()


def test_a_report_that_is_not_ours_is_kept(cli, tmp_path):
    (tmp_path / "report.html").write_text("mine")
    assert cli("run", BAR, "--no-fem", "--out", tmp_path).status == 2
    assert (tmp_path / "report.html").read_text() == "mine"


@pytest.mark.parametrize("kind", kinds())
def test_every_kind_shows_in_a_notebook(kind):
    result = notchwork.run({"kind": kind, "title": TITLE, **kinds()[kind].example}, fem=False)
    shown = result._repr_html_()
    assert "<script" not in shown
    assert "{&#39;" not in shown  # a nested table as Python prints it
    for name in *result.results, *kinds()[kind].example:
        assert name in shown


def test_nested_inputs_have_their_units():
    shown = notchwork.run(ROOT / "examples/solid.toml", fem=False)._repr_html_()
    assert "faces = 8; force = 0 N, -2000 N, 0 N" in shown
    loads = [{"faces": face, "pressure": f"{face} bar"} for face in (2, 3, 4)]
    result = notchwork.run(ROOT / "examples/solid.toml", fem=False, overrides={"loads": loads})
    assert re.search(r"<th>pressure</th>.*>0\.4 MPa</td>", result._repr_html_(), re.DOTALL)


def test_assumed_keys_of_nested_tables_are_marked(cli, tmp_path):
    ship = ROOT / "examples/illustrative-ship.toml"
    result = notchwork.run(ship, fem=False, overrides={"speed_steps": 10})
    # Shafts 1 to 8 have a stiffness, so that steel's constants play no part in them.
    steel = {f"shafts[{n}].{key}" for n in (9, 10) for key in ("shear_modulus", "density")}
    nested = {name for name in result.to_dict()["assumed"] if "." in name}
    others = {"propeller.damping_factor", "clutch.governor_time", "clutch.continuous_pv"}
    assert nested == steel | others
    shown = result._repr_html_()
    shaded = re.findall(r'<tr class="assumed"><td[^>]*>([^<]*)', shown)
    assert {"shafts[9, 10].density", "clutch.governor_time"} <= set(shaded)
    assert "clutch.lag" not in shaded
    assert shown.count("7850 kg/m³ (assumed)") == 2
    assert shown.count("7850 kg/m³") == 3

    shafts = '[{from="a", to="b", length="1 m", diameter="50 mm", density="2700 kg/m^3"}]'
    inertias = '[{name="a", inertia="1 kg*m^2"}, {name="b", inertia="1 kg*m^2"}]'
    case = tmp_path / "line.toml"
    case.write_text(f'kind = "shaft-line"\nshafts = {shafts}\ninertias = {inertias}')
    line = cli("run", case, "--all").out.partition("Assumed:")[2]
    assert "shafts[1].shear_modulus = 79.3 GPa" in line
    assert "density" not in line


def test_the_verdict_says_when_not_to_trust_it():
    assert "not checked by FEM" in notchwork.run(BAR, fem=False)._repr_html_()
    stopped = notchwork.run(BAR, overrides={"max_unknowns": 2500})._repr_html_()
    assert "Not converged: do not rely on 3 of 3 FEM values" in re.sub("<[^>]*>", "", stopped)


@pytest.mark.parametrize(
    ("kind", "answer"),
    [("piston-pump", "efficiency"), ("tapped-hole", "safe_torque"), ("sliding-clutch", "torque")],
)
def test_the_main_results_answer_the_kinds_question(kind, answer):
    result = notchwork.run(ROOT / f"examples/{kind}.toml", fem=False)
    assert answer in main_names(result)


@pytest.mark.parametrize(("height", "moved"), [(0.95, True), (0.05, False)])
def test_a_legend_that_hides_a_curve_moves_below_the_plot(height, moved, tmp_path):
    drawn = []

    def draw(figure, _):
        drawn.append(axes := figure.add_subplot(xlim=(0, 1), ylim=(0, 1)))
        axes.plot([0, 1], [height, height], label="curve")
        axes.legend(loc="upper right")

    save_chart(draw, "mm", tmp_path / "plot.png")
    legend = drawn[0].get_legend()
    assert (legend.get_window_extent().y1 < drawn[0].bbox.y0) == moved
    assert [text.get_text() for text in legend.get_texts()] == ["curve"]


def test_every_equation_can_be_typeset():
    formulas = {equation.formula for equation in models.equations().values()}
    assert [formula for formula in formulas if not typeset(formula)] == []
    assert typeset(r"\unknown{") is None


@pytest.mark.parametrize(
    "kind", ["shoulder-fillet", "u-groove", "spindle-yoke", "roll-coupling", "spindle-balance"]
)
def test_a_sketch_gives_every_length(kind):
    inputs = notchwork.run({"kind": kind, **kinds()[kind].example}, fem=False).inputs
    figure = Figure()
    sketch_of(kinds()[kind], inputs)(figure, "mm")
    lengths = [name for name, unit in units_of(kinds()[kind].schema).items() if unit == "m"]
    lengths = [name for name in lengths if name != "roughness"]  # a finish, and no dimension
    labels = {text.get_text() for text in figure.axes[0].texts}
    assert labels >= {f"{name} {1e3 * inputs[name]:.4g} mm" for name in lengths}
