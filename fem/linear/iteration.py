"""Conjugate gradients on a matrix L + I + Lᵀ, whose two sweeps also give the product with it."""

from collections.abc import Callable
from functools import cache
from typing import Protocol

import numpy as np
from threadpoolctl import ThreadpoolController

from fem.arrays import Floats
from fem.errors import SolverError

_MAX_ITERATIONS = 2000

thread_pools = cache(ThreadpoolController)
"""Gives the controller of BLAS's threads. Idle ones spin, and would starve ours."""


class Sweeps(Protocol):
    """A matrix L + I + Lᵀ."""

    def forward(self, vector: Floats) -> Floats:
        """Solve (I + L) x = `vector`, in place."""
        ...

    def backward(self, vector: Floats) -> Floats:
        """Solve (I + Lᵀ) x = `vector`, in place."""
        ...


def iterate(
    matrix: Sweeps,
    correct: Callable[[Floats], Floats],
    load: Floats,
    tolerance: float,
    start: Floats | None = None,
) -> tuple[Floats, int]:
    """Solve (I + L)⁻¹ (L + I + Lᵀ) (I + Lᵀ)⁻¹ z = (I + L)⁻¹ `load`, as Eisenstat (1981) does.

    Args:
        matrix: L + I + Lᵀ.
        correct: The preconditioner.
        load: The right-hand side.
        tolerance: The residual at which to stop, relative to that of z = 0.
        start: A first guess of z.

    Returns:
        z, which `matrix.backward` turns into the solution; and the number of iterations.
    """

    def product(vector: Floats) -> Floats:
        back = matrix.backward(vector.copy())
        back += matrix.forward(vector - back)
        return back

    with thread_pools().limit(limits=1):
        residual = matrix.forward(load.copy())
        enough = tolerance * np.linalg.norm(residual)
        found = np.zeros_like(load)
        if start is not None:
            found[: len(start)] = start
            residual -= product(found)
        direction = np.zeros_like(load)
        last_size = 1.0
        for iteration in range(_MAX_ITERATIONS):
            if np.linalg.norm(residual) <= enough:
                return found, iteration
            corrected = correct(residual)
            size = float(residual @ corrected)
            direction *= size / last_size
            direction += corrected
            pushed = product(direction)
            step = size / (direction @ pushed)
            found += step * direction
            residual -= step * pushed
            last_size = size
    raise SolverError(
        f"the solver did not converge in {_MAX_ITERATIONS} iterations; "
        "check that every body is held and that the material is not nearly incompressible"
    )
