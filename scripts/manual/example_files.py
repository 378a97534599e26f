"""The example files, by kind."""

import re
import tomllib
from pathlib import Path

from markup import ROOT

EXAMPLES = ROOT / "examples"


def examples_of(kind_name: str) -> list[Path]:
    """The cases and studies of a kind, starting with the case that bears its name."""
    found = [path for path in sorted(EXAMPLES.rglob("*.toml")) if _kind_of(path) == kind_name]
    return sorted(found, key=lambda path: (path.stem != kind_name, is_study(path)))


def is_study(path: Path) -> bool:
    """Whether the example at `path` is for `notchwork sweep`."""
    return "case" in _keys(path)


def purpose_of(path: Path) -> str:
    """The first sentence of the opening comment of the example at `path`, or else its title."""
    comment = re.match(r"(#.*\n)*", path.read_text(encoding="utf-8"))[0]
    words = " ".join(comment.replace("#", " ").split()) or _keys(path).get("title", "")
    return re.split(r"(?<=[.?]) (?=[A-Z])", words)[0].rstrip(".")


def _keys(path: Path) -> dict:
    return tomllib.loads(path.read_text(encoding="utf-8"))


def _kind_of(path: Path) -> str:
    keys = _keys(path)
    case = keys.get("case", keys)
    return _kind_of(path.parent / case) if isinstance(case, str) else case["kind"]
