"""Regression pins of the public surface: it may grow, but nothing that was released may go.

`python tests/regression/test_surface.py > tests/regression/surface-VERSION.json` pins a release.
"""

import ast
import dataclasses
import inspect
import json
import sys
from pathlib import Path
from typing import Literal, get_args, get_origin

import pytest
from cyclopts import Parameter

import fem
import geometry
import models
import notchwork
from models.notches import pilkey
from notchwork.cases import keys_of, parts_of, table_in
from notchwork.cli import app
from notchwork.kinds import kinds

PINS = sorted(Path(__file__).parent.glob("surface-*.json"))
OURS = "fem", "geometry", "models", "notchwork"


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


def python_names():
    yield "models.notches.pilkey.kt", signature(pilkey.kt)
    for package in fem, geometry, models, notchwork:
        for name in package.__all__:
            offered, path = getattr(package, name), f"{package.__name__}.{name}"
            is_error = inspect.isclass(offered) and issubclass(offered, Exception)
            yield path, signature(offered) if callable(offered) and not is_error else ""
            if inspect.isclass(offered):
                yield from ((f"{path}.{member}", form) for member, form in members(offered))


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


def surface():
    return dict(python_names()) | {name: " ".join(words) for name, words in word_lists()}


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


def test_nothing_released_is_gone():
    now = surface()
    assert PINS
    for path in PINS:
        assert list(losses(json.loads(path.read_text()), now)) == [], path.name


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
    sys.stdout.write(json.dumps(surface(), indent=1) + "\n")
