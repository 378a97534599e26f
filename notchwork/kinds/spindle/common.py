"""What the kinds of the mill spindle share."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Literal

import fem
from fem.arrays import Floats
from models.spindle import slipper
from notchwork.core.notices import Code
from notchwork.core.schema import ElasticCase, Length, Torque, assumed, key
from notchwork.core.sheet import Sheet

if TYPE_CHECKING:
    from geometry.parts.part import Part


class SpindleCase(ElasticCase):
    """The keys of both yoke and coupling."""

    design: Literal["original", "new"] = key('the spindle: "original" or "new"', "original")
    outer_diameter: Length = key("D")
    torque: Torque = key("T")
    slipper_pressure: slipper.Law = assumed(
        'across the slipper: "uniform", "linear" or "edge-loaded"',
        "rising with the distance from the axis",
        lambda _: "linear",
    )


def twisted(case: SpindleCase, face: str, shape: Callable[[Floats], Floats]) -> "fem.Problem":
    """Half a part, clamped at its shaft, with one slipper's share of the torque on a face."""
    return fem.Problem(
        fem.Isotropic(case.youngs_modulus, case.poissons_ratio),
        [fem.HalfTurn("cut"), fem.Fixed("back")],
        [fem.TorquePressure(face, shape, case.torque / 2)],
    )


def enter_peaks(
    sheet: Sheet,
    name: str,
    title: str,
    part: "Part",
    problem: "fem.Problem",
    peaks: Mapping[str, tuple[str, str]],
) -> str:
    """Converge and show a part's peaks, each given by region and label. Names the governing one."""
    analysis = sheet.solver.converge(
        part, {n: fem.Watch(problem, at) for n, (at, _) in peaks.items()}
    )
    for peak, (_, label) in peaks.items():
        sheet.estimate(peak, label, analysis, "Pa")
    solution = analysis.finest[next(iter(peaks))]
    sheet.exhibits.add_stress(name, title, solution, list(peaks))
    return sheet.rank(list(peaks), solution)


def warn_if_low(sheet: Sheet, published: str, calibrated: str) -> None:
    """Say so where the paper's equation lies further below FEM than our assumptions explain."""
    low, high = (sheet.values[name].value for name in (published, calibrated))
    if isinstance(low, float) and isinstance(high, float) and low < 0.85 * high:
        sheet.warn(
            Code.UNSAFE_EQUATION,
            f"{published} may be unsafe: it is {100 * (1 - low / high):.0f} % below {calibrated}",
            about=published,
        )
