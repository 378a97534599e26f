"""Regression pins of the public surface: it may grow, but nothing that was released may go.

`python tests/regression/test_surface.py > tests/regression/surface-VERSION.json` pins a release.
Default values and the order of results are not pinned.
"""

import ast
import dataclasses
import importlib
import inspect
import json
import pkgutil
import sys
import tomllib
from pathlib import Path
from typing import Literal, get_args, get_origin

import pytest
from cyclopts import Parameter

import fem
import geometry
import models
import notchwork
from notchwork.cli.application import app
from notchwork.core.calibrations import built_in
from notchwork.core.schema import keys_of, parts_of, table_in
from notchwork.kinds.registry import kinds
from notchwork.verification.runner import suites

HERE = Path(__file__).parent
EXAMPLES = HERE.parents[1] / "examples"
PINS = {
    path.stem: json.loads(path.read_text())
    for path in sorted(HERE.glob("surface-*.json"))
    if __name__ != "__main__"  # the file that is being written is still empty
}
OURS = "fem", "geometry", "models", "notchwork"
# What the manual imports from submodules outside `models`. These paths are public: never move them.
IN_THE_MANUAL = {"geometry.films": ["CircularPad"]}
CASES = tomllib.loads((HERE / "cases.toml").read_text(encoding="utf-8"))
BY_CASE = "results by case"


def signature(function):
    """As it is written, without types, and with 0 for each default."""
    parameters = [
        p.replace(annotation=p.empty, default=p.empty if p.default is p.empty else 0)
        for p in inspect.signature(function).parameters.values()
        if p.name != "self" and not p.name.startswith("_")
    ]
    return str(inspect.Signature(parameters))


def members(cls):
    """A class's public attributes, with the signatures of its methods."""
    own = [base for base in cls.__mro__ if base.__module__.split(".")[0] in OURS]
    names = {name for base in own for name in vars(base)}
    names |= {f.name for f in dataclasses.fields(cls)} if dataclasses.is_dataclass(cls) else set()
    for name in sorted(name for name in names if not name.startswith("_")):
        member = getattr(cls, name, None)
        yield name, signature(member) if inspect.isroutine(member) and callable(member) else ""


def public_names(module):
    """All that a module has, so that a pinned name may move and be imported back."""
    return [name for name in dir(module) if not name.startswith("_")]


def defined_names(module):
    """What a module defines itself. Its imports are not pinned."""
    names = set(getattr(module, "__all__", ()))
    for statement in ast.parse(inspect.getsource(module)).body:
        if isinstance(statement, ast.FunctionDef | ast.ClassDef):
            names.add(statement.name)
        elif isinstance(statement, ast.Assign | ast.AnnAssign):
            found = (node for node in ast.walk(statement) if isinstance(node, ast.Name))
            names |= {node.id for node in found if isinstance(node.ctx, ast.Store)}
    return [name for name in public_names(module) if name in names]


def described(module, names):
    """Each name's path and signature, and those of a class's members. Constants have none."""
    for name in names:
        offered, path = getattr(module, name), f"{module.__name__}.{name}"
        is_class = inspect.isclass(offered)
        is_function = callable(offered) and inspect.isfunction(inspect.unwrap(offered))
        is_ours = (is_class or is_function) and offered.__module__.split(".")[0] in OURS
        is_error = is_class and issubclass(offered, Exception)
        yield path, signature(offered) if is_ours and not is_error else ""
        if is_class:
            yield from ((f"{path}.{member}", form) for member, form in members(offered))


def python_names(names_in):
    for package in fem, geometry, models, notchwork:
        yield from described(package, package.__all__)
    for path, names in IN_THE_MANUAL.items():
        yield from described(importlib.import_module(path), names)
    for found in pkgutil.walk_packages(models.__path__, "models."):
        if "._" not in found.name:
            module = importlib.import_module(found.name)
            yield found.name, ""
            yield from described(module, names_in(module))


def choices(annotation):
    literals = (part for part in parts_of(annotation) if get_origin(part) is Literal)
    return [word for literal in literals for word in get_args(literal)]


def flags(command):
    for argument in app[command].assemble_argument_collection(
        default_parameter=Parameter(negative=())
    ):
        for name in argument.names:
            yield from [name, *(f"{name}={word}" for word in choices(argument.hint))]


def case_keys(schema, prefix=""):
    """Each key, each word that it takes, and `key?` if it may be left out."""
    for name, field in keys_of(schema).items():
        yield prefix + name
        yield from [f"{prefix}{name}?"] * (not field.is_required())
        yield from (f"{prefix}{name}={word}" for word in choices(field.annotation))
        if nested := table_in(field):
            yield from case_keys(nested, f"{prefix}{name}.")


def word_lists():
    for command in (name for name in app if not name.startswith("-")):
        yield f"flags of {command}", flags(command)
    for name, kind in kinds().items():
        yield f"keys of {name}", case_keys(kind.schema)
        results = notchwork.run({"kind": name, **kind.example}, fem=False).results
        yield f"results of {name}", (f"{n}[{value.unit}]" for n, value in results.items())
    for name, equation in models.equations().items():  # stored calibrations name these
        yield f"equation {name}", [*equation.inputs, *equation.coefficients]
    yield "suites of verify", suites()
    yield "built-in calibrations", (n for n in models.equations() if built_in(n).is_file())


def surface(names_in):
    lists = {name: " ".join(words) for name, words in word_lists()}
    return dict(python_names(names_in)) | lists


def run_case(name, mode):
    """Run one of `cases.toml`, with no FEM or as cheaply as its FEM results still appear."""
    case = CASES[name]
    path = EXAMPLES / f"{case.get('example', name)}.toml"
    keys = tomllib.loads(path.read_text(encoding="utf-8"))
    changes = case.get("set", {}) | (case["fem"] if mode == "fem" else {})
    if "remove" not in case:
        return notchwork.run(path, fem=mode == "fem", overrides=changes)
    kept = {key: value for key, value in keys.items() if key not in case["remove"]}
    return notchwork.run(kept | changes, fem=mode == "fem")


def units_of(result):
    return {name: value.unit for name, value in result.results.items()}


def results_by_case():
    return {
        name: {
            mode: units_of(run_case(name, mode))
            for mode in (["no-fem", "fem"] if "fem" in case else ["no-fem"])
        }
        for name, case in CASES.items()
    }


def calls_survive(old, new):
    """Whether every call that fitted the old signature fits the new one, and means the same."""

    def parts(text):
        found = ast.parse(f"def f{text}: pass").body[0].args
        placed = [a.arg for a in found.posonlyargs + found.args]
        required = placed[: len(placed) - len(found.defaults)]
        required += [
            a.arg for a, d in zip(found.kwonlyargs, found.kw_defaults, strict=True) if not d
        ]
        named = {a.arg for a in found.args + found.kwonlyargs}
        named |= {star for star, on in [("*", found.vararg), ("**", found.kwarg)] if on}
        return placed, named, set(required)

    (placed, named, required), (placed_now, named_now, required_now) = parts(old), parts(new)
    return placed == placed_now[: len(placed)] and named <= named_now and required_now <= required


def losses(pinned, now):
    for name, old in pinned.items():
        if name not in now:
            yield f"{name} is gone"
        elif not old.startswith("("):
            lost = set(old.split()) - set(now[name].split())
            yield from (f"{name}: {word} is gone" for word in sorted(lost))
        elif not (now[name] and calls_survive(old, now[name])):
            yield f"{name}{old} has become {now[name] or 'an attribute'}"


@pytest.mark.parametrize("release", PINS)
def test_nothing_released_is_gone(release):
    pinned = {name: entry for name, entry in PINS[release].items() if name != BY_CASE}
    assert list(losses(pinned, surface(public_names))) == []


def test_every_release_has_its_pins():
    assert PINS.keys() >= {"surface-0.1.0", "surface-0.2.0", "surface-0.3.0"}


def pinned_runs():
    """Each case and mode once, with the units of its results in each release that pins it."""
    runs = {}
    for pins in PINS.values():
        for name, modes in pins.get(BY_CASE, {}).items():
            for mode, units in modes.items():
                runs.setdefault((name, mode), set()).update(units.items())
    return [pytest.param(*run, units, id=" ".join(run)) for run, units in runs.items()]


@pytest.mark.parametrize(("name", "mode", "pinned"), pinned_runs())
def test_a_case_keeps_its_result_names_and_units(name, mode, pinned):
    result = run_case(name, mode)
    assert sorted(pinned - units_of(result).items()) == [], result.warnings


@pytest.mark.parametrize(
    ("old", "new", "survives"),
    [
        ("(a, b=0, *, c=0)", "(a, b=0, d=0, *, e=0, c=0)", True),
        ("(a, b)", "(a, b=0)", True),
        ("(a, b=0)", "(a, b)", False),
        ("(a, b=0)", "(a, d=0, b=0)", False),
        ("(a, b=0)", "(a, *, b=0)", False),
        ("(a, *, c=0)", "(a)", False),
        ("(a)", "(a, *, c)", False),
        ("(a)", "(a, /)", False),
        ("radius radius?", "depth radius radius?", True),
        ("radius radius?", "radius", False),
    ],
)
def test_a_pin_allows_additions_only(old, new, survives):
    assert (list(losses({"f": old}, {"f": new, "g": "()"})) == []) == survives


if __name__ == "__main__":
    pins = surface(defined_names) | {BY_CASE: results_by_case()}
    sys.stdout.write(json.dumps(pins, indent=1) + "\n")
