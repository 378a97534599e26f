"""The rules of .inp decks. Every area below is that of a bar or a cube of known size."""

import random
from pathlib import Path

import numpy as np
import pytest

import notchwork
from notchwork import InputError
from notchwork.inputs.keyword_files import included_files
from notchwork.kinds.solid.meshes import read_fixed_mesh

FILES = Path(__file__).with_name("files")
ROUND_OFF = 1e-9
# A cube of side 1 in five tetrahedra.
NODES = (
    "11, 0,0,0\n12, 1,0,0\n13, 1,1,0\n14, 0,1,0\n15, 0,0,1\n16, 1,0,1\n17, 1.,1.,1.D0\n18, 0,1,1\n"
)
ELEMENTS = "1, 11,12,14,15\n2, 12,13,14,17\n3, 12,17,15,16\n4, 14,15,17,18\n5, 12,14,\n15,17\n"
CUBE = f"*Node\n{NODES}*Element, type=C3D4, elset=all\n{ELEMENTS}"
RIGHT = "*Surface, name=right\n2, S2\n3, S2\n"


def assembled(placing="", sets=""):
    return (
        f"*Part, name=Cube\n{CUBE}{RIGHT}*End Part\n*Assembly, name=A\n"
        f"*Instance, name=I, part=Cube\n{placing}*End Instance\n{sets}*End Assembly\n"
    )


def opened(path, folder=None):
    return read_fixed_mesh(path, path.read_bytes(), 1.0, folder)


@pytest.fixture
def read(tmp_path):
    def call(text):
        (tmp_path / "cube.inp").write_text(text, encoding="utf-8")
        return opened(tmp_path / "cube.inp")

    return call


def corners(part, name):
    on_faces = np.isin(part.numbers, [int(number) for number in part.names[name]])
    return part.solid.points[part.solid.boundary[on_faces, :3]]


def area(part, name):
    a, b, c = corners(part, name).transpose(1, 0, 2)
    return np.linalg.norm(np.cross(b - a, c - a), axis=1).sum() / 2


def assert_is_the_right_side(part, name="right"):
    assert area(part, name) == pytest.approx(1, rel=ROUND_OFF)
    assert (corners(part, name)[..., 0] == 1).all()


def bar(name):
    loads = [{"faces": ["LOAD"], "pressure": "10 MPa"}]
    keys = {"length_unit": "mm", "supports": [{"faces": ["FIX"]}], "loads": loads}
    return {"kind": "solid", "file": FILES / name, **keys}


@pytest.mark.parametrize(
    "name",
    [
        "good",
        "part-and-assembly-same-name",
        "blank-in-name",
        "generate-abbreviated",
        "keyword-continued",
        "reference-point",
        "surface-type-node",
    ],
)
def test_ten_megapascals_on_the_end_of_a_square_bar(name):
    reaction = notchwork.run(bar(f"{name}.inp"))["reaction_force"].value
    assert reaction == pytest.approx((1000, 0, 0), abs=1e-3)  # the solver's residual


def test_an_undefined_set_is_refused_with_its_line():
    with pytest.raises(InputError, match=r"line 15\d: the element set '\w+' is not defined"):
        notchwork.run(bar("undefined-set.inp"))


@pytest.mark.parametrize(
    "sets",
    [
        RIGHT,
        "*SURF, NAM=right, TYP=ELEM\n2,s2\n3,s2,\n",
        "* Sur face ,\n name = right\n2, S2\n3, S2\n",
        '*Surface, name=right\n"a, b", S2\n*Elset, elset="A, B"\n2, 3\n',
        "*Elset, elset=end a\n2, 3\n*Surface, name=right\nenda, S2\n",
        "*Elset, elset=e, gen,\n2, 3\n*Surface, name=right\ne, S2\n",
        "*Elset, elset=e\n2\n*Elset, elset=e\ne, 3\n*Surface, name=right\ne, S2\n",
        "*Elset, elset=a\n2, 3\n*Elset, elset=b\na\n*Elset, elset=a\n1\n"
        "*Surface, name=right\nb, S2\n",
        "*Elset, elset=v1.2\n2, 3\n*Elset, elset=2x\n1\n*Surface, name=right\nv1.2, S2\n",
        "*Nset, nset=right\n12, 13, 16, 17\n",
        "*Nset, nset=n\n12, 13\n*Surface, name=right, type=node\nn, 1.\n16\n17\n",
        "*Element, type=CPS3, elset=right\n21, 12,13,17\n22, 12,16,17\n",
        "*Element, type=S3, elset=e\n21, 12,13,17\n22, 12,16,17\n*Surface, name=right\ne, SPOS\n",
        "*Surface, name=a\n2, S2\n*Surface, name=b\n3, S2\n"
        "*Surface, name=right, combine=union\na, b",
        "*Surface, name=a\n2, S2\n3, S2\n1, S1\n*Surface, name=b\n1, S1\n"
        "*Surface, name=right, combine=diff\na, b\n",
    ],
)
def test_ways_to_name_one_side(read, sets):
    assert_is_the_right_side(read(CUBE + sets))


def test_a_surface_without_sides_is_all_that_is_free(read):
    assert area(read(f"{CUBE}*Surface, name=skin\nall,\n"), "skin") == pytest.approx(6)


def test_a_deck_saved_on_windows(tmp_path):
    text = '*Heading\nPrüfkörper 1" long\n** a comment\n' + assembled().replace("0,1,0", ",1,")
    (tmp_path / "cube.INP").write_bytes(text.replace("\n", "\r\n").encode("utf-16"))
    assert_is_the_right_side(opened(tmp_path / "cube.INP"))


def test_names_are_local_to_a_part(read):
    part = read(assembled(sets="*Nset, nset=right, instance=I\n11, 12, 13, 14\n"))
    assert_is_the_right_side(part, "i.right")
    assert (corners(part, "right")[..., 2] == 0).all()


@pytest.mark.parametrize("entry", ["I.2, S2\nA.I.3, S2", "e, S2", "2, S2\n3, S2"])
def test_the_assembly_reaches_into_its_instance(read, entry):
    sets = f"*Elset, elset=e, instance=I\n2, 3\n*Surface, name=end\n{entry}\n"
    assert_is_the_right_side(read(assembled(sets=sets)), "end")


def test_an_instance_is_shifted_and_then_turned(read):
    # Shifted, the side lies at x = 6. A quarter turn about z through (2, 0) takes it to y = 4.
    part = read(assembled("5., 0., 0.\n2, 0, 0, 2, 0, 1, 90.\n"))
    side = corners(part, "right").reshape(-1, 3)
    assert side.min(axis=0) == pytest.approx((1, 4, 0), abs=ROUND_OFF)
    assert side.max(axis=0) == pytest.approx((2, 4, 1), abs=ROUND_OFF)


def test_two_instances_are_two_bodies(read):
    with pytest.raises(InputError, match="holds 2 separate bodies"):
        read(assembled(sets="*Instance, name=J, part=Cube\n5, 0, 0\n*End Instance\n"))


def test_included_files(tmp_path):
    (tmp_path / "decks").mkdir()
    (tmp_path / "nodes.txt").write_text(NODES)
    (tmp_path / "decks" / "all cells.inp").write_text(ELEMENTS)
    path = tmp_path / "decks" / "cube.inp"
    path.write_text(
        "*Node, input=..\\nodes.txt\n*Element, type=C3D4\n"
        f'*Include,\ninput="all cells.inp"\n{RIGHT}'
    )
    assert_is_the_right_side(opened(path, tmp_path))
    assert [file.name for file in included_files(path, tmp_path)] == ["nodes.txt", "all cells.inp"]
    with pytest.raises(
        InputError, match=r"line 1: '\.\./nodes\.txt' lies outside the case's folder"
    ):
        opened(path)


def test_a_sweep_computes_again_when_an_included_file_changes(tmp_path):
    text = (FILES / "good.inp").read_text()
    mesh, sets = text.split("*Nset", 1)
    (tmp_path / "bar.inp").write_text(f"*Include, input=mesh.txt\n*Nset{sets}")
    (tmp_path / "study.toml").write_text(
        '[case]\nkind = "solid"\nfile = "bar.inp"\nlength_unit = "mm"\n'
        'supports = [{ faces = ["FIX"] }]\nloads = [{ faces = ["LOAD"], pressure = "10 MPa" }]\n'
        "[vary]\npoissons_ratio = [0.0]\n"
    )
    tables = []
    for length in "40.0", "80.0":
        (tmp_path / "mesh.txt").write_text(mesh.replace(", 40.0,", f", {length},"))
        tables.append(notchwork.sweep(tmp_path / "study.toml", tmp_path / "out").table.read_text())
    assert tables[0] != tables[1]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("13, 1,1,0", "13, 1,5, 1,5, 0,5", "line 4: node 13 has 6 coordinates"),
        ("13, 1,1,0", "13, 1,nan,0", "'nan' is no finite number"),
        ("13, 1,1,0", "12, 1,1,0", "two nodes numbered 12"),
        ("4, 14,15,17,18", "3, 14,15,17,18", "two elements numbered 3"),
        ("4, 14,15,17,18", "4, 14,15,17", "element 4 does not have the 4 nodes"),
        ("4, 14,15,17,18", "4, 14,15,17,19", "on node 19, which it does not define"),
        ("2, S2", "2, S5", "element 2 has no side 'S5'"),
        ("2, S2", "9, S2", "element 9 is not defined"),
        ("elset=all", "elset=all, scale=2", "has no parameter 'SCALE'"),
        ("*Surface", "*Ngen\n11, 13\n*Surface", r"\*NGEN adds or moves"),
        ("*Surface", "*Include, input=cube.inp\n*Surface", "includes itself"),
        ("*Surface", "*Include, input=lost.inp\n*Surface", "'lost.inp' does not exist"),
        ("*Surface", "*Nset, nset=a\nb\n*Nset, nset=b\na\n*Surface", "defined by itself"),
    ],
)
def test_refusals(read, old, new, message):
    with pytest.raises(InputError, match=message):
        read((CUBE + RIGHT).replace(old, new))


def test_keywords_that_are_not_used_are_named(read):
    extra = "*Material, name=steel\n*Elastic\n2e5, 0.3\n*Step\n*Static\n"
    extra += "*Cload\n17, 1, 5.\n*Node Print\nU"
    (warning,) = read(CUBE + RIGHT + extra).warnings_on(["right"])
    assert "not its *MATERIAL, *ELASTIC, *CLOAD." in warning.text


def test_a_set_that_is_partly_lost_is_reported_where_it_is_used(read):
    part = read(f"{CUBE}{RIGHT}5, S1\n*Nset, nset=edge\n11, 12\n*Nset, nset=more\n12,13,16,17,11\n")
    assert list(part.warnings_on(["1"])) == []
    (warning,) = part.warnings_on(["RIGHT"])
    assert "1 of 3 triangles are not on the part's surface" in warning.text
    with pytest.raises(InputError, match="'edge' cannot be used: its nodes cover no whole side"):
        list(part.warnings_on(["edge"]))
    with pytest.raises(InputError, match="'all' cannot be used: it holds whole elements"):
        list(part.warnings_on(["all"]))


def test_a_damaged_deck_gives_a_mesh_or_an_input_error(read):
    text = assembled(
        "1, 2, 3\n0, 0, 0, 0, 0, 1, 30\n", "*Nset, nset=n, instance=I, generate\n11, 14\n"
    )
    text += "*Surface, name=u, combine=union\nI.right\n*Nset, nset=m, elset=I.all\n"
    pieces = [*'*,.="\n -0179eé²', "**", "1e999", "9" * 30, "gen", "input=", "*Part", "S1", "I."]
    generator = random.Random(0)
    outcomes = set()
    for _ in range(1000):
        damaged = text
        for _ in range(generator.randint(1, 3)):
            start = generator.randrange(len(damaged))
            end = start + generator.choice([0, 1, 1, 4, 30])
            damaged = damaged[:start] + generator.choice(["", *pieces]) + damaged[end:]
        try:
            read(damaged)
            outcomes.add("mesh")
        except InputError:
            outcomes.add("refusal")
    assert outcomes == {"mesh", "refusal"}
