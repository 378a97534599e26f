"""Runs a case's finite-element analyses, within its tolerance and its limits."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeVar

import fem
from notchwork.core.exhibits import Exhibits
from notchwork.core.schema import Case, MeshedCase

if TYPE_CHECKING:
    from fem.refinement.goals import Goals
    from geometry.parts.part import Part

State = TypeVar("State")


@dataclass(frozen=True)
class Solver:
    """Refines meshes for one case, and offers each solid part that it meshes for export.

    Gmsh and the linear solver are imported on first use, since they are slow to load.
    """

    _case: Case
    _exhibits: Exhibits
    progress: Callable[[str], None]

    @property
    def limits(self) -> "fem.Limits":
        """The case's caps on unknowns and memory."""
        assert isinstance(self._case, MeshedCase)
        return fem.Limits(int(self._case.max_unknowns), self._case.max_memory)

    @property
    def options(self) -> dict[str, Any]:
        """The case's tolerance and limits, as keyword arguments of `fem.refine`."""
        assert isinstance(self._case, MeshedCase)
        return {"tolerance": self._case.tolerance, "limits": self.limits, "progress": self.progress}

    def converge(
        self, part: "Part", watches: Mapping[str, "fem.Watch"]
    ) -> "fem.Refinement[dict[str, fem.Solution]]":
        """Refine the mesh of `part` until the stress peaks in `watches` have settled."""
        from fem.elasticity.problem import load_solid_solver
        from geometry.meshing.generation import series

        is_solid = any(watch.problem.formulation.dimension == 3 for watch in watches.values())
        self._exhibits.parts.append(part)
        with series(load_solid_solver if is_solid else None):
            return fem.converge(part.mesh, watches, **self.options)

    def converge_solid(
        self, part: "Part", watches: Mapping[str, "fem.Watch"], slacks: Mapping[str, float]
    ) -> "fem.Refinement[dict[str, fem.Solution]]":
        """Like `converge`, but faster, for a solid `part` whose `watches` differ only in loads.

        The `slacks` say how many times the tolerance the error of some peaks may be, by name.
        The part is not offered for export.
        """
        from fem.refinement.adaptive import load_solver
        from fem.refinement.watched import converge_solid
        from geometry.meshing.generation import series

        with series(load_solver):
            return converge_solid(part.mesh, watches, slacks, **self.options)

    def adapt(
        self, part: "Part", problems: Mapping[str, "fem.Problem"], goals: "Goals"
    ) -> "fem.Refinement[dict[str, fem.Solution]]":
        """Refine the mesh of a solid `part` where it causes error in the peaks that `goals` finds.

        The `problems` differ only in their loads. Each one's name also names the estimate of its
        largest displacement.
        """
        from fem.refinement.adaptive import adapt
        from geometry.meshing.generation import series

        self._exhibits.parts.append(part)
        with series(progress=self.progress):
            return adapt(part.mesh, problems, goals, **self.options)

    def refine(
        self,
        part: "Part",
        analyse: Callable[["fem.Mesh"], tuple[State, Mapping[str, "fem.Reading"]]],
        *,
        film: bool = False,
    ) -> "fem.Refinement[State]":
        """Refine the mesh of `part` until every value that `analyse` reads has settled.

        A `film` has one unknown at each node, and is no part to export.
        """
        from geometry.meshing.generation import series

        if not film:
            self._exhibits.parts.append(part)
        with series():
            return fem.refine(part.mesh, analyse, components=1 if film else 3, **self.options)
