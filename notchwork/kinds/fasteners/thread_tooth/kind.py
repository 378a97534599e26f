"""One tooth of a thread under an even pressure on its flank, for quick studies of Kt."""

from notchwork.core.kind import Kind
from notchwork.kinds.fasteners.thread_tooth.calculation import calculate
from notchwork.kinds.fasteners.thread_tooth.keys import EXAMPLE, ToothCase

KIND = Kind(
    __name__,
    summary="Kt of one tooth under flank pressure",
    schema=ToothCase,
    calculate=calculate,
    example=EXAMPLE,
)
