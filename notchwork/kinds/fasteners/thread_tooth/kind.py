"""One tooth of a thread under an even pressure on its flank, for quick studies of Kt."""

from notchwork.core.kind import Kind
from notchwork.core.references import Trust
from notchwork.kinds.fasteners.thread_tooth.calculation import calculate
from notchwork.kinds.fasteners.thread_tooth.keys import EXAMPLE, ToothCase

KIND = Kind(
    __name__,
    summary="Stress concentration in the root of one thread tooth, under pressure on its flank",
    schema=ToothCase,
    calculate=calculate,
    example=EXAMPLE,
    main_results=("kt", "shear_area"),
    trust=Trust(
        verified="The shear areas are the standard formulas. The axisymmetric solver is the one "
        "that is verified on notched bars; this shape has no outside value of its own.",
        predicted="Nothing was set beside a measurement.",
        advice="Use it to compare shapes and materials of teeth, and not as a real bolt's Kt.",
    ),
)
