"""Finds what the modules of a package offer, so that adding one needs no list to be edited."""

import importlib
import pkgutil
import re
from collections.abc import Iterator
from typing import Any


def offered(package: str, attribute: str, wanted: str = "") -> Iterator[Any]:
    """The entries of the list of this name, from each module of a package that has one.

    A module is imported only when its turn comes. Those whose name is part of `wanted` come first.
    """
    modules = pkgutil.iter_modules(importlib.import_module(package).__path__)
    letters = re.sub("[-_]", "", wanted)
    for module in sorted(modules, key=lambda module: module.name.replace("_", "") not in letters):
        yield from getattr(importlib.import_module(f"{package}.{module.name}"), attribute, ())
