"""The stress peaks of a part of the spindle, by equations and by FEM."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import fem
from fem.arrays import Floats
from fem.errors import LimitError
from models import Equation
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.kinds.spindle.keys import SpindleKeys

if TYPE_CHECKING:
    from geometry.parts.part import Part

# What assuming the unprinted dimensions and the slipper's pressure may cost, as a share.
ASSUMPTION_ERROR = 0.15


class Peak(NamedTuple):
    """A place where the stress may be highest.

    Attributes:
        name: The FEM result.
        region: The region of the mesh in which it lies.
        place: That region in a word or two, such as "groove".
        label: The FEM result's label.
        remedy: Which dimensions to change, such as "make fork_thickness larger".
        slack: How many times the case's tolerance its mesh error may be.
    """

    name: str
    region: str
    place: str
    label: str
    remedy: str
    slack: float = 1.0


class Fit(NamedTuple):
    """An `equation` that is fitted to FEM at a `peak`, and the `name` of its result.

    One that is not `checked` is only shown: another fit covers its peak.
    """

    name: str
    equation: Equation
    peak: Peak
    checked: bool = True


class PaperEquation(NamedTuple):
    """The paper's equation for a part, which stands for its first peak.

    Attributes:
        equation: The equation.
        name: Its result.
        label: That result's label.
        scatter: How far it may lie below the paper's measurements, as a share of those.
        radius_factor: What carries it from the tested notch radius to the part's.
    """

    equation: Equation
    name: str
    label: str
    scatter: float
    radius_factor: float = 1.0


@dataclass(frozen=True)
class Member:
    """The yoke or the coupling, under its load.

    Attributes:
        name: "yoke" or "coupling".
        title: The heading of its picture.
        case: Its keys, with the torque that it must bear.
        shape: Its geometry.
        meshed: The same, as it is meshed.
        load: Builds its FEM problem. It is a function, as FEM is slow to import.
        peaks: Every peak that FEM watches.
        fits: The equations that stand in for FEM. In their range, no peak exceeds them all.
        paper: The paper's equation.
        fitted_design: The `design` for which the equations were fitted.
        fitted_keys: The keys that followed their assumed rule in those fits.
    """

    name: str
    title: str
    case: SpindleKeys
    shape: "Part"
    meshed: "Part"
    load: Callable[[], "fem.Problem"]
    peaks: Sequence[Peak]
    fits: Sequence[Fit]
    paper: PaperEquation
    fitted_design: str
    fitted_keys: Sequence[str]


def torque_problem(
    case: SpindleKeys, face: str, pressure: Callable[[Floats], Floats]
) -> "fem.Problem":
    """Half a part, clamped at its shaft, with one slipper's share of the torque.

    Args:
        case: Gives the material and the torque.
        face: The region on which the slipper presses.
        pressure: Gives the relative pressure at points [m].
    """
    return fem.Problem(
        case.isotropic,
        [fem.HalfTurn("cut"), fem.Fixed("back")],
        [fem.TorquePressure(face, pressure, case.torque / 2)],
    )


def enter_equations(sheet: Sheet, member: Member) -> None:
    """Enter on the `sheet` the paper's equation for a `member`, and the fits to FEM."""
    paper = member.paper
    torque = member.case.torque
    sheet.quiet_equation(
        paper.name, paper.label, paper.equation, member.peaks[0].name, torque=torque
    )
    for name, equation, peak, _ in member.fits:
        label = f"{peak.label}, fitted to FEM"
        sheet.quiet_equation(
            name, label, equation, peak.name, torque=torque, design=member.fitted_design
        )


def enter_fem(sheet: Sheet, member: Member) -> None:
    """Converge the peaks of a `member`, and enter them and its picture on the `sheet`."""
    problem = member.load()
    watches = {peak.name: fem.Watch(problem, peak.region) for peak in member.peaks}
    slacks = {peak.name: peak.slack for peak in member.peaks}
    try:
        analysis = sheet.solver.converge_solid(member.meshed, watches, slacks)
        sheet.exhibits.parts.append(member.shape)
    except LimitError:  # the first mesh is above the case's caps, and that of the shape is coarser
        analysis = sheet.solver.converge(member.shape, watches)
    for peak in member.peaks:
        sheet.estimate(peak.name, peak.label, analysis, "Pa")
    solution = analysis.finest[member.peaks[0].name]
    sheet.exhibits.add_stress(member.name, member.title, solution, list(watches))
    sheet.rank(list(watches), solution)


def warn_of_equations(sheet: Sheet, member: Member) -> None:
    """Warn on the `sheet` where the equations that it shows for a `member` would mislead."""
    sheet.warn_if_extrapolated(member.paper.name)
    if sheet.with_fem:
        stresses = {peak.place: sheet.values[peak.name].value for peak in member.peaks}
    else:
        stresses = {fit.peak.place: sheet.values[fit.name].value for fit in member.fits}
        if not sheet.checks.made:  # a check gives this as its doubt
            sheet.warn_if_extrapolated(member.fits[0].name)  # the fits share their ranges
    known = {place: stress for place, stress in stresses.items() if isinstance(stress, float)}
    published = sheet.values[member.paper.name].value
    if not known or not isinstance(published, float):
        return
    place = max(known, key=known.__getitem__)
    if published < (1 - ASSUMPTION_ERROR) * known[place]:
        sheet.warn(
            Code.UNSAFE_EQUATION,
            f"The paper's equation ({member.paper.name}) may be unsafe: it is "
            f"{100 * (1 - published / known[place]):.0f} % below the stress at the {place}. "
            "Design with the higher stress",
            about=member.paper.name,
        )
