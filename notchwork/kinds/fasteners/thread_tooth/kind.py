"""One tooth of a thread under an even pressure on its flank, for quick studies of Kt."""

import math
from typing import Literal

import fem
from geometry.parts.joints import Tooth
from models.fasteners.joint import shear_area
from models.fasteners.threads import FLANK
from notchwork.core.kind import Kind
from notchwork.core.schema import key
from notchwork.core.sheet import Sheet
from notchwork.kinds.fasteners.common import TappedCase, about_the_axis, tapped_constants

_NOMINAL = 100e6  # Pa; Kt does not depend on it


class ToothCase(TappedCase):
    """The keys of a tooth, whose `material` is that of its own side."""

    side: Literal["hole", "bolt"] = key('the tooth of the "hole" or of the "bolt"', "hole")


def _calculate(case: ToothCase, sheet: Sheet) -> None:
    thread, of_bolt = case.screw, case.side == "bolt"
    part = Tooth(thread, case.clearance, case.root_radius, of_bolt)
    inner, outer = thread.minor_diameter, thread.diameter - case.clearance
    area = float(shear_area(thread, thread.pitch, case.clearance))
    if of_bolt:
        area = math.pi * inner * (3 / 4 * thread.pitch - case.clearance * math.tan(FLANK))
    sheet.add("shear_area", "Of the tooth, at the other side's crest", area, "m^2")
    sheet.note("kt is the largest principal stress in the root over the axial force on shear_area.")
    material = about_the_axis(tapped_constants(case, sheet))
    if sheet.with_fem:
        pressure = fem.Pressure("flank", _NOMINAL * area / (math.pi / 4 * (outer**2 - inner**2)))
        problem = fem.Problem(material, [fem.Fixed("held")], [pressure], fem.Axisymmetric())
        analysis = sheet.solver.converge(part, {"kt": fem.Watch(problem, "root")})
        sheet.estimate("kt", "Kt of the root", analysis, per=_NOMINAL)
        sheet.exhibits.add_stress(
            "tooth", f"{case.thread}, 100 MPa of nominal shear", analysis.finest["kt"], ["kt"]
        )


_EXAMPLE = {"thread": "M8", "material": "cfrp-plain-weave", "side": "hole"}
KIND = Kind(__name__, "Kt of one tooth under flank pressure", ToothCase, _calculate, _EXAMPLE)
