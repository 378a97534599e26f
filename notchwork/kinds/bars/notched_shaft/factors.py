"""What the notch does to each load, from the source that the case chooses."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from models.fatigue import tested_notches
from models.fatigue.duty import Peak
from models.notches import bounds, form_factors
from models.notches.combining import AtOnePoint, Combination
from models.notches.pilkey import Loading
from models.notches.proportions import LOADINGS, Shape
from notchwork.core.checks import Basis
from notchwork.core.sheet import Sheet
from notchwork.kinds.bars.notched_shaft.keys import ShaftCase

_UNIAXIAL = 1 / math.sqrt(3)  # von Mises' shear equivalent of a normal stress


@dataclass(frozen=True)
class Effect:
    """What the notch does to one load.

    Attributes:
        basis: Where that comes from.
        peaks: The elastic peaks, with their errors added.
        tested: A fatigue notch factor from tests, which stands in place of any peaks.
        form_factor: What may raise the yield limit. Our own Kt does not, since a sharper notch
            must never be the safer one.
        doubts: Why all this may be wrong.
    """

    basis: Basis
    peaks: list[Peak] = field(default_factory=list)
    tested: float | None = None
    form_factor: float = 1.0
    doubts: tuple[str, ...] = ()


class Effects(NamedTuple):
    """What the notch does to each load, and the `rule` by which loads add up in it.

    `floor` holds the standard's tested fatigue notch factors, below which no check may go.
    """

    of: dict[Loading, Effect]
    rule: Combination
    floor: dict[Loading, float]


class _Source(NamedTuple):
    """A `peak` as its results' names end, and what turns its Kt into a form factor."""

    peak: str
    share: float = 1.0
    is_on_wall: bool = False


def _sources(shape: Shape, load: Loading) -> Iterator[_Source]:
    if load != "torsion" or shape.is_round:
        yield _Source(load)
    elif shape.notch == "cross-hole":
        yield _Source(load, _UNIAXIAL)
    else:
        yield _Source("torsion_run")
        yield _Source("torsion_end_shear")
        yield _Source("torsion_wall", _UNIAXIAL, is_on_wall=True)


def _ours(shape: Shape, sheet: Sheet, load: Loading, *, by_fem: bool) -> Effect:
    peaks = []
    doubts: list[str] = []
    for peak, share, is_on_wall in _sources(shape, load):
        evidence = sheet.evidence(f"kt_{peak}" if by_fem else f"calibrated_kt_{peak}")
        gradient = sheet.values[f"gradient_{peak}"].value if by_fem else None
        if not isinstance(gradient, float):
            gradient = 0.0 if is_on_wall else bounds.least_gradient(load, shape)
        scale = share / shape.net_factor(load)
        radius = shape.width / 2 if is_on_wall else shape.radius
        # A singular peak, or a fit far outside its range, has no value and so a doubt.
        high = evidence.high if math.isfinite(evidence.high) else 1.0
        peaks.append(Peak(scale * high, gradient, radius))
        doubts += evidence.doubts
    return Effect(evidence.basis, peaks, doubts=tuple(dict.fromkeys(doubts)))


def _tested(case: ShaftCase) -> dict[Loading, float]:
    """The standard's fatigue notch factors, if it has some for this notch."""
    if case.notch not in tested_notches.TESTED:
        return {}
    return {load: tested_notches.notch_factor(load, case.shape, case.strength) for load in LOADINGS}


def our_effects(case: ShaftCase, sheet: Sheet, tensors: Combination | None) -> Effects:
    """The effects by FEM if there are its `tensors`, and otherwise by the fits on the `sheet`."""
    shape = case.shape
    effects = {load: _ours(shape, sheet, load, by_fem=tensors is not None) for load in LOADINGS}
    return Effects(effects, tensors or bounds.combination(shape), _tested(case))


def _from_form_factor(shape: Shape, load: Loading, form_factor: float, basis: Basis) -> Effect:
    gradient = form_factors.gradient(load, shape) or bounds.least_gradient(load, shape)
    return Effect(basis, [Peak(form_factor, gradient, shape.radius)], None, form_factor)


def _standards(case: ShaftCase, sheet: Sheet, load: Loading) -> Effect:
    shape = case.shape
    if tested := _tested(case):
        doubts = ("DIN 743's tests were on solid shafts",) if shape.bore_diameter else ()
        return Effect("standard", [], tested[load], tested[load], doubts)
    evidence = sheet.evidence(f"din_kt_{load}")
    share = form_factors.HOLE_SHEAR_SHARE if load == "torsion" and not shape.is_round else 1.0
    form_factor = share * evidence.high / shape.net_factor(load)
    return replace(_from_form_factor(shape, load, form_factor, "standard"), doubts=evidence.doubts)


def chosen_effects(case: ShaftCase, sheet: Sheet, ours: Effects) -> Effects:
    """The effects that the checks of a `case` take: `ours`, unless it chooses otherwise.

    Factors from elsewhere come without stress tensors, so all peaks are then put at one point.
    """
    shape = case.shape
    effects = dict(ours.of)
    floor = dict(ours.floor)
    if case.notch_factors == "din-743":
        effects = {load: _standards(case, sheet, load) for load in LOADINGS}
    for load, kt in case.kt.given().items() if case.kt else ():
        share = _UNIAXIAL if (shape.notch, load) == ("cross-hole", "torsion") else 1.0
        form_factor = share * kt / shape.net_factor(load)
        effects[load] = _from_form_factor(shape, load, form_factor, "published")
    tested = case.fatigue_notch_factor.given() if case.fatigue_notch_factor else {}
    for load, factor in tested.items():
        effects[load] = Effect("test", [], factor, factor)
        floor.pop(load, None)
    loads = case.duty(rotating=False)
    if all(effects[load] is ours.of[load] for load in loads):
        return ours
    is_standard = shape.is_round or case.notch_factors == "din-743"
    if is_standard or all(load in tested for load in loads):
        return Effects(effects, AtOnePoint(), floor)
    return Effects(effects, bounds.combination(shape), floor)
