"""The statistics of a study with tolerances: how many parts fail, and how the results spread."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

import numpy as np

from fem.arrays import Floats
from notchwork.core.nested_keys import value_at

if TYPE_CHECKING:
    from notchwork.studies.rows import Row

CONFIDENCE = 0.95
_TAILS = 2.5, 97.5  # per cent
_ROUND_OFF = 1e-9  # a result that spreads by less than this share of itself is constant
_PARTS_PER_COEFFICIENT = 3  # the fewest with which a regression says anything


@dataclass(frozen=True)
class Share:
    """How many of some parts fail.

    Attributes:
        parts: How many were drawn.
        failed: How many of them fail.
        undecided: How many others are doubtful, or could not be computed.
        interval: The true share lies within it with 95 % confidence or more (Clopper and
            Pearson). Its upper end counts the undecided parts as failed.
    """

    parts: int
    failed: int
    undecided: int
    interval: tuple[float, float]

    @property
    def value(self) -> float:
        """The share of the drawn parts that fail, from 0 to 1."""
        return self.failed / self.parts


@dataclass(frozen=True)
class Spread:
    """How one result spreads over the parts, in SI units.

    Attributes:
        label: What it is.
        unit: Its SI unit.
        parts: How many parts have a value.
        mean: Their mean.
        standard_deviation: That of the sample.
        middle: The values between which the middle 95 % of the parts lie.
        extremes: The least and the greatest value.
        influence: The share of its variance that each key causes, the largest first. Empty if
            there are too few parts.
    """

    label: str
    unit: str
    parts: int
    mean: float
    standard_deviation: float
    middle: tuple[float, float]
    extremes: tuple[float, float]
    influence: Mapping[str, float]


@dataclass(frozen=True)
class Batch:
    """The parts that were drawn for one design.

    Attributes:
        design: The nominal values of the keys that the study varies, as a case gives them.
        failure: The parts that fail any check or limit. None if nothing is checked.
        failures: The parts that fail each check and each limit.
        spreads: Each result that scatters, by name, and the `least_safety_factor`.
    """

    design: Mapping[str, Any]
    failure: Share | None
    failures: Mapping[str, Share]
    spreads: Mapping[str, Spread]


def share_of(outcomes: Sequence[str | None]) -> Share:
    """The share of failures among `outcomes`. All but "pass" and "fail" are undecided."""
    from scipy.special import betaincinv  # slow to load

    parts, failed = len(outcomes), outcomes.count("fail")
    most = parts - outcomes.count("pass")
    tail = (1 - CONFIDENCE) / 2
    low = float(betaincinv(failed, parts - failed + 1, tail)) if failed else 0.0
    high = float(betaincinv(most + 1, parts - most, 1 - tail)) if most < parts else 1.0
    return Share(parts, failed, most - failed, (low, high))


def _influence(inputs: Mapping[str, Floats], values: Floats) -> dict[str, float]:
    """Each input's share of the variance, from a fit with a parabola in each of the inputs."""
    moving = {name: x for name, x in inputs.items() if np.ptp(x) > 0}
    if len(values) < _PARTS_PER_COEFFICIENT * (2 * len(moving) + 1):
        return {}
    scaled = [(x - x.mean()) / x.std() for x in moving.values()]
    terms = np.column_stack([np.ones_like(values), *(x**p for x in scaled for p in (1, 2))])
    fitted = terms * np.linalg.lstsq(terms, values - values.mean())[0]
    variances = [fitted[:, 2 * n + 1 : 2 * n + 3].sum(axis=1).var() for n in range(len(moving))]
    total = sum(variances) + (values - fitted.sum(axis=1)).var()
    shares = {name: float(v / total) for name, v in zip(moving, variances, strict=True)}
    return dict(sorted(shares.items(), key=lambda entry: -entry[1]))


def _spreads(rows: Sequence["Row"], scattered: Sequence[str]) -> dict[str, Spread]:
    computed = [row for row in rows if row.status == "ok"]
    inputs = {n: np.array([value_at(row.inputs, n) for row in computed]) for n in scattered}
    numbers = [row._numbers() for row in computed]
    spreads = {}
    for name, specimen in {name: v for row in numbers for name, v in row.items()}.items():
        has_it = np.array([name in row for row in numbers])
        values = np.array([row[name].value for row in numbers if name in row])
        if np.ptp(values) > _ROUND_OFF * np.abs(values).max():
            low, high = np.percentile(values, _TAILS).tolist()
            spreads[name] = Spread(
                specimen.label,
                specimen.unit,
                len(values),
                float(values.mean()),
                float(values.std(ddof=1)),
                (low, high),
                (float(values.min()), float(values.max())),
                MappingProxyType(_influence({n: x[has_it] for n, x in inputs.items()}, values)),
            )
    return spreads


def batch_of(design: Mapping[str, Any], rows: Sequence["Row"], scattered: Sequence[str]) -> Batch:
    """The statistics of the `rows` of one `design`, in which the keys `scattered` were drawn."""
    statuses = [{n: check.status for n, check in r.checks.items()} | dict(r.limits) for r in rows]
    names = dict.fromkeys(name for row in statuses for name in row)
    return Batch(
        MappingProxyType(design),
        share_of([row._outcome for row in rows]) if names else None,
        MappingProxyType({name: share_of([row.get(name) for row in statuses]) for name in names}),
        MappingProxyType(_spreads(rows, scattered)),
    )
