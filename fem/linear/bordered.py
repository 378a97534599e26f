"""A matrix that grows by further rows, and keeps its scaling and its coarse levels."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise

import numpy as np

from fem.arrays import Floats, Indices
from fem.linear import block_kernels, threads
from fem.linear.block_kernels import Rows
from fem.linear.blocks import Blocks, UnitMatrix, scale, unit_scaling
from fem.linear.multigrid import Correction


@dataclass(frozen=True, eq=False)
class Bordered:
    """The `inner` matrix, with the `border` rows below it and their transpose beside it.

    Attributes:
        inner: The first rows.
        correction: Its correction from the coarser levels, which have no share in the new rows.
        scaling: The block diagonal matrix that gives all rows a unit diagonal.
        border: The blocks below the diagonal, scaled. Its first rows are empty.
        coupling: Its product with the prolongation.
        stages: The new rows in groups, each of which has a range of rows for each thread.
    """

    inner: UnitMatrix
    correction: Correction
    scaling: Blocks
    border: Blocks
    coupling: Blocks
    stages: Sequence[Sequence[Rows]]

    @classmethod
    def around(
        cls,
        inner: UnitMatrix,
        correction: Correction,
        border: Blocks,
        diagonal: Floats,
        bounds: Sequence[Indices],
    ) -> "Bordered":
        """Scale a `border` in place, and join it to the `inner` matrix and its `correction`.

        The `diagonal` has the blocks of the new rows. Each entry of `bounds` splits a run of those
        rows as in `BlockMatrix`.
        """
        scaling = Blocks.diagonal(
            np.vstack([inner.scaling.values, unit_scaling(diagonal)[0].values])
        )
        scale(border, scaling.arrays[2])
        short = correction.prolongation
        starts = np.pad(short.starts, (0, len(diagonal)), mode="edge")
        coupling = border @ Blocks(starts, short.columns, short.values, short.width)
        stages: list[Sequence[Rows]] = []
        for run in bounds:
            *shares, separator = pairwise(run.tolist())
            stages += [shares, [separator]]
        return cls(inner, correction, scaling, border, coupling, stages)

    def first_runs(self, count: int) -> "Bordered":
        """The matrix with only the first `count` of its runs of new rows."""
        stages = self.stages[: 2 * count]
        height = stages[-1][-1][1]
        scaling, border, coupling = (
            matrix.top(height) for matrix in (self.scaling, self.border, self.coupling)
        )
        scaling = replace(scaling, width=height)
        return Bordered(self.inner, self.correction, scaling, border, coupling, stages)

    @property
    def _inner_size(self) -> int:
        return 3 * self.inner.lower.height

    def forward(self, vector: Floats) -> Floats:
        """Solve (I + L) x = `vector`, in place."""
        self.inner.forward(vector[: self._inner_size])
        for stage in self.stages:
            threads.each(partial(self._gather, vector=vector), stage)
        return vector

    def backward(self, vector: Floats) -> Floats:
        """Solve (I + Lᵀ) x = `vector`, in place."""
        for stage in reversed(self.stages):
            self._scatter(stage, vector)
        self.inner.backward(vector[: self._inner_size])
        return vector

    def _gather(self, rows: Rows, vector: Floats) -> None:
        block_kernels.gather(rows, *self.border.arrays, -1.0, vector, vector)

    def _scatter(self, stage: Sequence[Rows], vector: Floats) -> None:
        """Work back through a `stage`. Its threads all add to the rows before it, and so each but
        the first works on a `vector` of its own."""
        earlier = 3 * stage[0][0]

        def work(rows: Rows) -> Floats | None:
            if rows is stage[0]:
                block_kernels.scatter(rows, *self.border.arrays, -1.0, vector, vector)
                return None
            own, span = np.zeros(3 * rows[1]), slice(3 * rows[0], 3 * rows[1])
            own[span] = vector[span]
            block_kernels.scatter(rows, *self.border.arrays, -1.0, own, own)
            vector[span] = own[span]
            return own

        for own in threads.each(work, stage):
            if own is not None:
                vector[:earlier] += own[:earlier]

    def correct(self, load: Floats) -> Floats:
        """The middle of the multigrid cycle for a `load`, as in `Correction`."""
        own = self.correction.coupling
        inner = load[: self._inner_size]
        coarse = self.correction.coarser(
            own.transposed_times(inner) + self.coupling.transposed_times(load)
        )
        corrected = self.coupling.times(coarse, onto=load.copy())
        own.times(coarse, onto=corrected[: self._inner_size])
        return corrected
