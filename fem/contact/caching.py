"""Shares work between the contact models of one mesh."""

from collections.abc import Callable, Hashable
from functools import wraps
from typing import Any, TypeVar, cast
from weakref import WeakKeyDictionary

from fem.mesh import Mesh

_Function = TypeVar("_Function", bound=Callable[..., Any])


def once_per_mesh(function: _Function) -> _Function:
    """Keep the results of a `function` of a mesh and further arguments while that mesh lives.

    The results must not refer to the mesh, and callers must not change them.
    """
    results: WeakKeyDictionary[Mesh, dict[Hashable, Any]] = WeakKeyDictionary()

    @wraps(function)
    def remembering(mesh: Mesh, *arguments: Hashable) -> Any:
        known = results.setdefault(mesh, {})
        if arguments not in known:
            known[arguments] = function(mesh, *arguments)
        return known[arguments]

    return cast(_Function, remembering)
