"""How much transverse slip or load a bolt and nut take before they work loose."""

from notchwork.core.kind import Kind
from notchwork.kinds.fasteners.bolt_loosening.calculation import calculate
from notchwork.kinds.fasteners.bolt_loosening.keys import EXAMPLE, LooseningCase

KIND = Kind(
    module=__name__,
    summary="The transverse slip and load at which a bolt works loose",
    schema=LooseningCase,
    calculate=calculate,
    example=EXAMPLE,
    main_results=("critical_slip", "slip_load", "required_preload"),
)
