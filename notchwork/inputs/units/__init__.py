"""Units as engineers write them, converted to SI at the edges of the program."""

from notchwork.inputs.units.converting import conversion, convert, parse, si_unit
from notchwork.inputs.units.showing import (
    Rounding,
    Scale,
    display_unit,
    express,
    format_number,
    format_position,
    format_quantity,
    plus_minus,
    scale_for,
    symbol,
)
from notchwork.inputs.units.sizes import size_of
from notchwork.inputs.units.systems import SYSTEMS

__all__ = [
    "SYSTEMS",
    "Rounding",
    "Scale",
    "conversion",
    "convert",
    "display_unit",
    "express",
    "format_number",
    "format_position",
    "format_quantity",
    "parse",
    "plus_minus",
    "scale_for",
    "si_unit",
    "size_of",
    "symbol",
]
