"""A stack's stiffness by the equation fitted to FEM, and the stiffnesses that its checks cover."""

from models.fasteners import fitted_springs
from models.fasteners.stack import Springs, Stack
from notchwork.core.sheet import Sheet
from notchwork.kinds.fasteners.service.design import Ground


def enter_fit(sheet: Sheet, stack: Stack, engagement: float) -> None:
    """Enter the fitted compliance of the clamped parts, and its inputs.

    As results, the inputs become columns of a sweep's table. The fit does not warn if it is out of
    range: a check that rests on it says so itself.

    Args:
        sheet: Takes the values.
        stack: The bolt and its layers.
        engagement: Length of the engaged thread [m].
    """
    proportions = fitted_springs.proportions(stack, engagement)
    for name, value in proportions.items():
        label, unit = fitted_springs.INPUTS[name]
        sheet.add(name, label, value, unit)
    sheet.quiet_equation(
        "calibrated_plate_compliance",
        "Compliance of the clamped parts, fitted to FEM",
        fitted_springs.EQUATIONS[_sort(stack)],
        "fem_plate_compliance",
        **proportions,
        **fitted_springs.conditions(stack),
    )


def credible_springs(sheet: Sheet, stack: Stack) -> tuple[list[Springs], Ground]:
    """The standard's stiffness of a `stack`, and the two ends of the best one on the `sheet`.

    The standard's stays credible beside FEM, whose heads and nuts are simpler than real ones.
    """
    standard = stack.springs
    if "fem_load_factor" in sheet.values:
        names = "fem_bolt_compliance", "fem_plate_compliance", "fem_load_factor"
        bolt, plates, factor = map(sheet.evidence, names)
        stiffest = bolt.low + plates.low
        factors = factor.low, factor.high
        doubts = tuple(dict.fromkeys([*plates.doubts, *bolt.doubts, *factor.doubts]))
    else:
        plates = sheet.evidence("calibrated_plate_compliance")
        envelope = fitted_springs.ENVELOPES[_sort(stack)]
        modelled = stack.as_modelled()
        # Far outside its range, the fit may have no value.
        least_plates = plates.low if plates.low > 0 else 0.0
        stiffest = envelope.least_bolt_compliance * stack.bolt_compliance + least_plates
        factors = (
            envelope.least_load_factor * modelled.springs.load_factor,
            min(envelope.greatest_load_factor * modelled.springs.load_factor, 1.0),
        )
        doubts = plates.doubts[:1]
    springs = [standard, *(Springs(stiffest, factor) for factor in factors)]
    return springs, Ground(plates.basis, doubts)


def _sort(stack: Stack) -> str:
    return "tapped" if stack.tapped else "through"
