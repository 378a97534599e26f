"""Least squares on logarithms, so that every row's relative error counts alike."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from scipy import optimize, special

from fem.arrays import Floats, Mask
from notchwork.inputs.errors import InputError

Model = Callable[[Floats], Floats]
"""From coefficients to the logarithm of each row's prediction."""

_MOST_FOLDS = 200  # up to so many rows, each is left out in turn; beyond, a tenth at a time


class Fit(NamedTuple):
    """Coefficients with the half-widths of their 95 % intervals, and predictions of the rows."""

    values: Floats
    margins: Floats
    fitted: Floats
    held_out: Floats  # each by a fit that did not see it
    warnings: list[str]


def _solve(model: Model, start: Floats, logs: Floats, rows: Mask) -> optimize.OptimizeResult:
    def residuals(values: Floats) -> Floats:
        return (model(values) - logs)[rows]

    with np.errstate(all="ignore"):  # a trial step may leave the equation's domain
        return optimize.least_squares(
            residuals,
            start,
            jac="3-point",
            x_scale="jac",
            xtol=1e-14,
            ftol=1e-14,
            gtol=1e-14,
        )


def fit(model: Model, start: Floats, names: Sequence[str], observed: Floats) -> Fit:
    """Fit the coefficients of a model. Data that cannot determine them is refused.

    Args:
        model: Gives the logarithm of each row's prediction.
        start: The coefficients to start from.
        names: Their names, for messages.
        observed: Each row's positive value.
    """
    count, free = len(observed), len(names)
    if count <= free:
        raise InputError(
            f"too few rows: {count} usable, and {free} coefficients with intervals need at least "
            f"{free + 1}; add rows, or free fewer coefficients"
        )
    logs = np.log(observed)
    with np.errstate(all="ignore"):
        if not np.isfinite(model(start)).all():
            raise InputError(
                "the equation is not positive on some rows; check the columns' order and units"
            )
    best = _solve(model, start, logs, np.ones(count, dtype=bool))
    slopes = np.asarray(best.jac)
    warnings = _separability(slopes, names)
    if not best.success:
        warnings.append("the fit did not settle; free fewer coefficients")
    if count < max(2 * free, free + 3):
        warnings.append(
            f"too few rows for reliable intervals and errors: {count} for {free} coefficients"
        )
    sizes = np.linalg.norm(slopes, axis=0)
    spread = np.linalg.norm(np.linalg.pinv(slopes / sizes), axis=1) / sizes
    scatter = np.sqrt(2 * best.cost / (count - free))

    folds = np.arange(count)
    if count > _MOST_FOLDS:
        folds = np.random.default_rng(0).permutation(count) % 10
    held_out = np.empty(count)
    for fold in range(folds.max() + 1):
        with np.errstate(all="ignore"):
            held_out[folds == fold] = model(_solve(model, best.x, logs, folds != fold).x)[
                folds == fold
            ]
    if not np.isfinite(held_out).all():
        raise InputError(
            "the fit rests on single rows, and fails without one; free fewer coefficients"
        )
    margins = special.stdtrit(count - free, 0.975) * scatter * spread
    return Fit(best.x, margins, np.exp(model(best.x)), np.exp(held_out.clip(-300, 300)), warnings)


def _separability(slopes: Floats, names: Sequence[str]) -> list[str]:
    """Refuse coefficients whose effects are the same, and name those whose effects nearly are."""

    def tangled(columns: Floats, among: Sequence[str], limit: float) -> list[str]:
        unit = columns / np.maximum(np.linalg.norm(columns, axis=0), 1e-300)
        _, sizes, directions = np.linalg.svd(unit, full_matrices=False)
        shares = np.linalg.norm(directions[sizes < limit], axis=0)
        return [name for name, share in zip(among, shares, strict=True) if share > 0.1]

    # Numerical derivatives are good to 1e-10, and tables keep about as many digits.
    if same := tangled(
        slopes * (np.abs(slopes) > 1e-9 * np.abs(slopes).max(axis=0).clip(max=1)), names, 1e-7
    ):
        what = f"separate {' and '.join(same)}" if len(same) > 1 else f"determine {same[0]}"
        raise InputError(
            f"the data cannot {what}: an input is constant, or inputs change only together; "
            "add rows that vary them apart, or leave one out"
        )
    # An overall factor trades off with any exponent by the mere choice of units, so the coefficient
    # that acts most like one is set aside.
    unit = slopes / np.linalg.norm(slopes, axis=0)
    level = int(np.abs(unit.sum(axis=0)).argmax())
    rest = np.delete(unit - np.outer(unit[:, level], unit[:, level] @ unit), level, axis=1)
    among = [name for place, name in enumerate(names) if place != level]
    if len(among) > 1 and (near := tangled(rest, among, 0.06)):
        return [
            f"the data can hardly separate {' and '.join(near)}, as their inputs change nearly "
            "together; trust the equation only for inputs that do the same"
        ]
    return []
