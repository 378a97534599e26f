import copy
import json
import tomllib

import pytest
from shapes import ROOT

import notchwork
from notchwork.core.nested_keys import find_key, with_changes
from notchwork.core.schema import keys_of, table_in
from notchwork.kinds.registry import kind_named, kinds

LINE = ROOT / "examples/shaft-line.toml"
SHIP = ROOT / "examples/illustrative-ship.toml"


def test_set_changes_one_key_of_one_entry(cli):
    done = cli("run", LINE, "--no-fem", "--json", "--set", "shafts[7].diameter=30 mm")
    shafts = json.loads(done.out)["inputs"]["shafts"]
    assert shafts[6]["diameter"] == 0.03
    assert shafts[6]["length"] == 0.25
    assert shafts[5]["diameter"] == 0.05


def test_a_change_keeps_the_rest_of_its_table_and_leaves_the_callers_keys_alone():
    keys = tomllib.loads(SHIP.read_text(encoding="utf-8"))
    before = copy.deepcopy(keys)
    changed = with_changes(keys, {"clutch.faces": 32, "engine.harmonics[2].sine": "1 MPa"})
    assert keys == before
    assert changed["clutch"] == before["clutch"] | {"faces": 32}
    assert changed["engine"]["harmonics"][1] == {
        "order": 2,
        "sine": "1 MPa",
        "cosine": "-0.043 MPa",
    }


def test_a_key_is_set_after_the_table_that_holds_it():
    assert with_changes({}, {"a.b": 2, "a": {"b": 1, "c": 3}}) == {"a": {"b": 2, "c": 3}}


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("shafts[0].diameter", "counted from 1 to 7"),
        ("shafts[8].diameter", "counted from 1 to 7"),
        ("shafts.diameter", r"as in shafts\[1\].diameter"),
        ("shafts[7].diamter", "did you mean 'diameter'"),
        ("shaft[7].diameter", "the case has no list shaft"),
        ("min_speed.low", "not a table"),
        ("engine[1].bore", "not a list"),
        ("shafts[-1].diameter", "cannot be a key"),
        ("engine..bore", "cannot be a key"),
    ],
)
def test_a_wrong_name_is_refused(name, message):
    with pytest.raises(notchwork.InputError, match=message):
        notchwork.run(LINE, fem=False, overrides={name: "30 mm"})


@pytest.mark.parametrize(
    ("kind", "name", "unit"),
    [
        ("shaft-line", "shafts[2].diameter", "m"),
        ("shaft-line", "shafts[2].from", ""),
        ("shaft-line", "engine.harmonics[1].sine", "Pa"),
        ("solid", "loads[1].force[2]", "N"),
        ("solid", "loads[1].force", ""),
    ],
)
def test_a_nested_key_knows_its_unit(kind, name, unit):
    assert find_key(kind_named(kind).schema, name).unit == unit


def test_every_key_of_every_kind_can_be_named():
    def names(schema, prefix=""):
        for name, field in keys_of(schema).items():
            yield prefix + name, field
            if inner := table_in(field):
                is_one = find_key(schema, name).table
                yield from names(inner, f"{prefix}{name}{'' if is_one else '[1]'}.")

    for kind in kinds().values():
        for name, field in names(kind.schema):
            assert find_key(kind.schema, name).field is field
