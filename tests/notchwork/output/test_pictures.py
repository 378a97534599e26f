"""Pictures and the report's 3D view: true colours, peaks in sight, bodies named, legends whole."""

import base64
import io
import json
from dataclasses import dataclass

import matplotlib.image
import numpy as np
import pytest
from browser import chromium
from scipy import ndimage
from shapes import ROOT, Box, reference_mesh

import fem
import notchwork
from geometry.cad.sketch import Drawing, labelled_outline
from geometry.parts.part import Part
from notchwork.core.fields import BODY_ARRAY, Field
from notchwork.output import display, viewpoints
from notchwork.output.reports.page import Page, Section
from notchwork.output.reports.views import field_view
from notchwork.output.sightlines import Obstacles, spread_directions
from notchwork.output.staging import Stage
from notchwork.output.surfaces import Stored, palette

BANDS = 255 * palette()[:, :3]
LONG_LABEL = "Largest principal stress in the fillet between the arm and its boss, " * 3 + "END"
# The lighting may take 5 % of a colour, which is 13 of 255; the rest is for rounding.
LARGEST_DARKENING = 15


@dataclass(frozen=True)
class PinInPlate(Part):
    """The half section of a pin, 2 m long, in a ring that is 1 m thick."""

    main_size = 1.0

    def draw(self, gmsh):
        regions = {}
        pin = [(0, 0), (30, 0), (30, 200), (0, 200)]
        ring = [(30, 50), (90, 50), (90, 150), (30, 150)]
        for name, corners in ("pin", pin), ("ring", ring):
            labelled_outline(gmsh, list(zip(corners, [name, "", "", ""], strict=True)), regions)
        return Drawing(regions, 12.5)


def store(folder, field, peaks=()):
    """Write a result's folder with one field and peaks at these places, and read the field back."""
    results = {
        f"peak{number}": {
            "label": LONG_LABEL,
            "value": 1.0,
            "unit": "",
            "status": "converged",
            "location": list(location),
        }
        for number, location in enumerate(peaks)
    }
    entry = field.to_dict() | {"marks": list(results)}
    (folder / "result.json").write_text(json.dumps({"results": results, "fields": {"part": entry}}))
    field.write(folder / "part.vtu")
    return Stored(folder / "part.vtu", entry)


def render(folder):
    stored = json.loads((folder / "result.json").read_text())
    stage = Stage(Stored(folder / "part.vtu", stored["fields"]["part"]), stored["results"], "mm")
    with display.Renderer() as renderer:
        renderer.draw(stage.whole(), folder / "part.png")
        for peak in stage.peaks:
            renderer.draw(stage.close_up(peak), folder / f"part-{peak}.png")
        assert renderer.finish() == []


def read_png(source):
    return 255 * matplotlib.image.imread(source)[..., :3]


def node_near(mesh, point):
    return mesh.points[np.linalg.norm(mesh.points - point, axis=1).argmin()]


def plain_pixels(pixels):
    """The coloured pixels that lie clear of lines, letters and the borders between bands."""
    spread = ndimage.maximum_filter(pixels, (3, 3, 1)) - ndimage.minimum_filter(pixels, (3, 3, 1))
    return (spread.max(axis=2) < 6) & (np.ptp(pixels, axis=2) > 60)


def is_magenta(pixels):
    return np.minimum(pixels[..., 0], pixels[..., 2]) - pixels[..., 1] > 180


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    with chromium(tmp_path_factory.mktemp("profile")) as started:
        yield started


def open_view(browser, folder, stored, peaks=()):
    """Open a page with the field's 3D view, and return the pixels of its canvas."""
    view = field_view(stored, [(LONG_LABEL, list(location)) for location in peaks], "mm")
    Page("", "", "neutral", "", [], [], sections=[Section("View", views=[view])]).write(
        folder / "view.html"
    )
    browser.open(folder / "view.html")
    address = browser.value("""(async () => {
      const canvas = document.querySelector("canvas");
      const isDrawn = () => canvas.getContext("2d").getImageData(0, 0, 1, 1).data[3];
      for (let n = 0; !isDrawn() && n < 400; n++) await new Promise((go) => setTimeout(go, 50));
      return canvas.toDataURL();
    })()""")
    return read_png(io.BytesIO(base64.b64decode(address.partition(",")[2])))


@pytest.fixture(scope="module")
def cube():
    return fem.Mesh.from_meshio(Box(1, 1, 1).mesh())


@pytest.fixture(scope="module")
def round_part(tmp_path_factory):
    """A round part, whose normals point every way, with values that rise along its axis."""
    folder = tmp_path_factory.mktemp("round")
    mesh = reference_mesh("roll-coupling")
    values = mesh.points[:, 2] - mesh.points[:, 2].min()
    return folder, store(folder, Field("Part", mesh, {"value": values}, "Value", "", "half-turn"))


@pytest.fixture(scope="module", params=["picture", "3D view"])
def round_pixels(request, round_part, browser):
    """The round part as it is drawn, without the colour bar."""
    folder, stored = round_part
    if request.param == "3D view":
        return open_view(browser, folder, stored)[:, :-170]
    render(folder)
    return read_png(folder / "part.png")[:-120]


def test_the_surface_has_the_colours_of_the_bar(round_pixels):
    colours = round_pixels[plain_pixels(round_pixels)]
    assert len(colours) > 100_000
    # Light changes a colour's brightness and not its hue, so the hue tells the true band.
    hues = BANDS / np.linalg.norm(BANDS, axis=1, keepdims=True)
    true_band = (colours @ hues.T).argmax(axis=1)
    nearest_band = np.linalg.norm(colours[:, None] - BANDS, axis=2).argmin(axis=1)
    assert set(true_band) == set(range(len(BANDS)))
    assert np.abs(colours - BANDS[true_band]).max() <= LARGEST_DARKENING
    assert np.array_equal(nearest_band, true_band)


def test_a_dark_line_runs_round_the_part(round_pixels):
    part = ndimage.binary_opening(round_pixels.min(axis=2) < 200, iterations=6)  # without letters
    rim = part & ~ndimage.binary_erosion(part)
    near_ink = ndimage.binary_dilation(round_pixels.max(axis=2) < 90, iterations=3)
    assert near_ink[rim].mean() > 0.95  # sharp tips are cut off above, and so have no line


def test_the_outline_of_a_cube_is_its_twelve_edges(cube, tmp_path):
    skin = store(tmp_path, Field("", cube, {"value": cube.points[:, 0]}, "", "")).whole
    start, end = skin.points[skin.outline().T]
    assert np.linalg.norm(end - start, axis=1).sum() == pytest.approx(12)


def test_a_ray_ends_at_the_nearest_triangle_ahead():
    triangle = np.array([[-1, -1, 0], [2, -1, 0], [-1, 2, 0.0]])
    triangles = np.array([triangle + np.array([0, 0, z]) for z in (5, 2, -3)])
    directions = np.array([[0, 0, 1], [0, 0, -1], [1, 0, 0.0]])
    distances = Obstacles(triangles).free_distances(np.zeros(3), directions)
    assert distances == pytest.approx([2, 3, np.inf])


@pytest.mark.parametrize("start", [(0.5, 0.5, 0.5), (0.999, 0.3, 0.02)])
def test_no_ray_escapes_from_a_cube(cube, tmp_path, start):
    skin = store(tmp_path, Field("", cube, {"value": cube.points[:, 0]}, "", "")).whole
    directions = spread_directions(500)
    to_walls = np.abs(((directions > 0) - np.array(start)) / (directions + 1e-300)).min(axis=1)
    obstacles = Obstacles(skin.points[skin.triangles])
    assert obstacles.free_distances(np.array(start), directions) == pytest.approx(to_walls)


@pytest.mark.parametrize("axis", range(3))
@pytest.mark.parametrize("side", [0, 1])
def test_a_peak_on_any_face_is_turned_to_the_camera(cube, tmp_path, axis, side):
    centre = np.full(3, 0.5)
    centre[axis] = side
    stored = store(tmp_path, Field("", cube, {"value": cube.points[:, 0]}, "", ""))
    view = viewpoints.choose(stored, [node_near(cube, centre).tolist()])
    assert view.marks[0].sight == "seen"
    assert view.direction[axis] * (2 * side - 1) > 0.2  # the face is seen at more than 11°


def test_a_peak_behind_a_jaw_is_found_through_the_gap(round_part):
    _, stored = round_part
    triangles = stored.whole.points[stored.whole.triangles]
    usual = stored.usual_view[0]
    rng = np.random.default_rng(1)
    turned = 0
    for location in rng.choice(stored.whole.points[stored.whole.points[:, 1] > 0.01], 12):
        view = viewpoints.choose(stored, [location.tolist()])
        turned += not np.array_equal(view.direction, usual)
        # Another test of sight: no triangle that covers the mark in the picture lies in front.
        axes = np.array([np.cross(view.up, view.direction), view.up, view.direction])
        x, y, depth = np.moveaxis((triangles - view.marks[0].point) @ axes.T, -1, 0)
        areas = x * np.roll(y, 1, axis=1) - y * np.roll(x, 1, axis=1)
        covers = (areas > 1e-12).all(axis=1) | (areas < -1e-12).all(axis=1)
        assert view.marks[0].sight == "seen"
        assert not (depth[covers].min(axis=1, initial=np.inf) > 0).any()
    assert turned > 0


def test_peaks_that_no_one_view_shows_are_named_and_shown_close_up(cube, tmp_path, browser):
    peaks = [node_near(cube, point) for point in ([0, 0.5, 0.5], [1, 0.5, 0.5], [0.5, 0.5, 0.5])]
    stored = store(tmp_path, Field("Cube", cube, {"value": 2 - cube.points[:, 0]}, "", ""), peaks)
    view = viewpoints.choose(stored, [peak.tolist() for peak in peaks])
    assert [mark.sight for mark in view.marks] == ["seen", "behind", "inside"]  # the highest wins

    open_view(browser, tmp_path, stored, peaks)
    assert browser.value('[...document.querySelectorAll("figure li")].map((e) => e.innerText)') == [
        LONG_LABEL,
        f"{LONG_LABEL} (hidden in this view)",
        f"{LONG_LABEL} (inside the part)",
    ]
    assert browser.value("document.documentElement.scrollWidth <= innerWidth")

    render(tmp_path)
    for number in range(len(peaks)):
        part = read_png(tmp_path / f"part-peak{number}.png")[-880:-120]
        assert is_magenta(part[350:410, 620:680]).any()  # the ring, in the middle
        assert plain_pixels(part).mean() > 0.5
    legend = read_png(tmp_path / "part.png")[:-880].min(axis=2) < 128
    lines = ndimage.label(legend.sum(axis=1) > 40)[1]
    assert lines >= 1 + 3 * len(peaks)  # each label is more than twice as wide as the picture
    assert not legend[:, -10:].any()
    assert not legend[:2].any()


def test_an_assembly_stands_upright_and_fills_the_picture(tmp_path, browser):
    mesh = fem.Mesh.from_meshio(PinInPlate().mesh())
    body = np.zeros(len(mesh.points))
    body[mesh.body("ring")[1]] = 1
    arrays = {"value": mesh.points[:, 1], BODY_ARRAY: body}
    stored = store(tmp_path, Field("", mesh, arrays, "", "m", "revolved", bodies=["Pin", "Ring"]))
    radii = {name.text: abs(name.point[0]) for name in viewpoints.choose(stored, []).names}
    assert radii["Pin"] < 0.3
    assert 0.3 < radii["Ring"] < 0.9

    render(tmp_path)
    picture = read_png(tmp_path / "part.png")[-880:-120]
    for pixels in picture, open_view(browser, tmp_path, stored)[:, :-170]:
        rows, columns = np.nonzero(plain_pixels(pixels))
        assert np.ptp(rows) > 0.9 * len(pixels)
        assert np.ptp(columns) / np.ptp(rows) == pytest.approx(1.8 / 2, rel=0.02)  # lines' widths
        top = pixels[rows.min(), columns[rows.argmin()]]
        assert top == pytest.approx(BANDS[-1], abs=1)  # the highest value belongs to the highest y
        row = rows.min() + round(0.35 * np.ptp(rows))  # through the ring and the pin
        assert ndimage.label(pixels[row, columns.min() : columns.max()].max(axis=1) < 90)[1] == 2


def test_a_thin_film_gets_a_unit_that_suits_it(cube, tmp_path):
    stored = store(tmp_path, Field("", cube, {"value": 2e-5 * cube.points[:, 0]}, "", "m"))
    data = field_view(stored, [], "mm").data
    assert data["unit"] == "µm"
    assert data["limits"] == pytest.approx([0, 20])


@pytest.mark.parametrize(
    ("example", "names"),
    [
        ("bolt-loosening", {"Bolt", "Nut", "Upper plate", "Lower plate"}),
        ("tapped-hole", {"Bolt", "Clamped part", "Tapped part"}),
    ],
)
def test_the_bodies_of_a_bolted_joint_are_named(example, names):
    # The cap stops the refinement after the first mesh.
    result = notchwork.run(ROOT / f"examples/{example}.toml", overrides={"max_unknowns": 20000})
    field = next(iter(result._exhibits.fields.values()))
    assert set(field.bodies) == names
    on_axis = field.mesh.points[:, 0] < 1e-9
    assert set(field.arrays[BODY_ARRAY][on_axis]) == {field.bodies.index("Bolt")}
