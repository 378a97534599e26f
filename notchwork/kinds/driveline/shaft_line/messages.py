"""Speeds, as warnings and errors write them."""

from notchwork.inputs.units import format_quantity


def rpm(speed: float) -> str:
    """One speed."""
    return format_quantity(speed, "rad/s")


def spans(ranges: list[tuple[float, float]]) -> str:
    """Ranges of speed."""
    ends = [(rpm(low), rpm(high)) for low, high in ranges]
    return " and ".join(f"at {a}" if a == b else f"from {a} to {b}" for a, b in ends)
