"""The stress concentration in the root of one tooth, under an even pressure on its flank."""

import fem
from geometry.parts.joints import Tooth
from models.fasteners import joint
from notchwork.core.sheet import Sheet
from notchwork.kinds.fasteners.tapped_part import about_the_axis, tapped_constants
from notchwork.kinds.fasteners.thread_tooth.keys import ToothCase

_NOMINAL = 100e6  # Pa; Kt does not depend on it


def calculate(case: ToothCase, sheet: Sheet) -> None:
    """Enter the tooth's shear area, and its Kt by FEM."""
    thread = case.screw
    of_bolt = case.side == "bolt"
    part = Tooth(thread, case.clearance, case.root_radius, of_bolt)
    shear_area = joint.bolt_shear_area if of_bolt else joint.shear_area
    area = float(shear_area(thread, thread.pitch, case.clearance))
    sheet.add("shear_area", "Shear area of the tooth, at the mating crest", area, "m^2")
    sheet.note(
        "Kt is the largest principal stress in the root, divided by the nominal shear stress: the "
        "axial force on the tooth over its shear area.",
        main=True,
    )
    sheet.checks.skip("stripping", "The case has no load. The kind bolted-joint checks it.")
    constants = tapped_constants(case, sheet, about="kt")
    if not sheet.with_fem:
        return
    pressure = _NOMINAL * area / float(joint.flank_area(thread, case.clearance))
    problem = fem.Problem(
        about_the_axis(constants),
        [fem.Fixed("held")],
        [fem.Pressure("flank", pressure)],
        fem.Axisymmetric(),
    )
    analysis = sheet.solver.converge(part, {"kt": fem.Watch(problem, "root")})
    sheet.estimate("kt", "Stress concentration factor of the root (Kt)", analysis, per=_NOMINAL)
    title = f"{case.thread}, 100 MPa of nominal shear"
    sheet.exhibits.add_stress("tooth", title, analysis.finest["kt"], ["kt"])
