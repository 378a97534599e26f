"""Solves the problems of a solid on one mesh, and keeps what their error estimates need."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fem.arrays import Floats, Indices, Mask
from fem.elasticity.problem import Problem, Solution, share_stiffness, solve_on
from fem.elasticity.solid_system import SolidSystem
from fem.enrichment.modes import Modes
from fem.enrichment.recovery import EnrichedSolution, recover
from fem.enrichment.solving import Enrichment, Equations, frozen_nodes
from fem.errors import ModelError
from fem.mesh import Mesh
from fem.refinement.indicators import Elements, Indicators

_ADJOINT_TOLERANCE = 1e-3  # of the residual; the adjoint solution only weights errors


class Raised(NamedTuple):
    """One problem, solved with elements of higher order.

    Attributes:
        solution: Its solution at fourth order.
        cubic: Its displacements at third order, whose stress is that of quadratic cells.
        indicators: The errors that its quadratic cells had.
        orders: The order up to which each cell of the mesh has all its modes.
    """

    solution: EnrichedSolution
    cubic: Solution
    indicators: Indicators
    orders: Indices


class Level:
    """The solutions of `problems` that differ only in their loads, on one quadratic `mesh`.

    Attributes:
        indicators: Each problem's solution with its errors, by name.
        elements: The sizes of the mesh's cells.
    """

    def __init__(self, mesh: Mesh, problems: Mapping[str, Problem]) -> None:
        self._problems = list(problems.values())
        first = self._problems[0]
        if not all(share_stiffness(first, problem) for problem in self._problems):
            raise ModelError("the problems of one series must share their materials and supports")
        constraints, free = first.held(mesh)
        system = SolidSystem(mesh, first.formulation, first.zones(mesh), constraints)
        self._equations = Equations(mesh, constraints, free, system)

        def respond(forces: Floats) -> Floats:
            return system.solve(free.relieved(forces) if free else forces, _ADJOINT_TOLERANCE)[0]

        self.indicators: dict[str, Indicators] = {}
        for name, problem in problems.items():
            zones = problem.zones(mesh)
            zone_of_cell = np.argmax([zone.cells for zone in zones], axis=0)
            elasticities = np.array([problem.formulation.elasticity(z.material) for z in zones])
            self.elements = Elements(mesh, zone_of_cell, elasticities)
            solution = solve_on(mesh, problem, constraints, free, system)
            self.indicators[name] = Indicators(solution, self.elements, respond)

    @cached_property
    def frozen(self) -> Mask:
        """The nodes at which the elements must stay quadratic."""
        frozen = frozen_nodes(self._equations, self._problems)
        for found in self.indicators.values():
            if found.mended:  # the fit across a step in pressure knows how those smear it
                frozen[self.elements.mesh.cells[found.mended.cells]] = True
        return frozen

    @cached_property
    def readable(self) -> Mask:
        """The nodes at which elements of higher order can give a peak.

        They lie on a face whose traction is known, and away from frozen nodes and from bonds.
        """
        mesh, constraints, *_ = self._equations
        readable = np.zeros(len(mesh.points), dtype=bool)
        readable[mesh.boundary[~constraints.held[mesh.boundary[:, 3:]].all(axis=1)]] = True
        return readable & ~self.unreadable

    @cached_property
    def unreadable(self) -> Mask:
        """The nodes that share a cell with a frozen one, or with one on a bond."""
        mesh = self._equations.mesh
        spoilt = self.frozen.copy()
        for problem in self._problems:
            for zone in problem.zones(mesh)[1:]:
                inside, outside = (
                    np.bincount(mesh.cells[cells].ravel(), minlength=len(spoilt)) > 0
                    for cells in (zone.cells, ~zone.cells)
                )
                spoilt |= inside & outside
        return self.elements.round(spoilt)

    def modes(self, orders: Indices) -> Modes:
        """The modes that give the corner nodes these `orders`."""
        mesh, constraints, _, system = self._equations
        return Modes(mesh, orders, constraints, system.numbering, self.frozen)

    def cell_orders(self, orders: Indices) -> Indices:
        """The order up to which each cell has all its modes, if its corners have these `orders`."""
        cells = self.elements.mesh.cells
        whole = np.sort(orders[cells[:, :4]], axis=1)[:, 1]  # every edge has an end that is so high
        return np.where(self.frozen[cells[:, 4:]].any(axis=1), 2, whole)

    def raised(self, orders: Indices, modes: Modes) -> dict[str, Raised]:
        """Each problem's solution with the `modes` of these `orders`, by name."""
        enrichment = Enrichment(self._equations, modes, self._problems[0])
        cell_orders = self.cell_orders(orders)
        found = {}
        for name, indicators in self.indicators.items():
            quadratic = indicators.solution
            fields = enrichment.solve(quadratic)
            solution = recover(enrichment, fields)
            cubic = replace(quadratic, displacement=fields.cubic[: len(quadratic.displacement)])
            better = indicators.with_solution(solution)
            found[name] = Raised(solution, cubic, better, cell_orders)
        return found
