"""Loss coefficients of a whole pump or motor, to be fitted to its measured efficiencies.

Each loss is a share of the ideal flow or torque, and goes with pressure and speed as its cause
does. Each coefficient is that share at 10 MPa and 1000 rpm. A fit holds for one machine at one
displacement, with one fluid at one temperature.
"""

import math
from functools import partial

from models.equation import Equation, Scalar

_PRESSURE = 10e6  # Pa
_SPEED = 1000 * math.tau / 60  # rad/s


def efficiency(
    pressure: Scalar,
    speed: Scalar,
    *,
    motor: bool = False,
    leakage: float = 0.0,
    compression: float = 0.0,
    dry_friction: float = 0.0,
    viscous_drag: float = 0.0,
    idle_torque: float = 0.0,
) -> Scalar:
    """The efficiency of a machine with given loss coefficients.

    With the flow's coefficients alone it is the volumetric efficiency, and with the torque's alone
    the mechanical one.

    Args:
        pressure: The difference of pressure across the machine [Pa].
        speed: The shaft's speed [rad/s].
        motor: Whether it runs as a motor.
        leakage: The share of the flow that is lost in proportion to pressure over speed.
        compression: The share of the flow that is lost in proportion to pressure.
        dry_friction: The share of the torque that is always lost.
        viscous_drag: The share of the torque that is lost in proportion to speed over pressure.
        idle_torque: The share of the torque that a constant drag takes, as of seals and springs.

    >>> round(efficiency(10e6, 104.72, leakage=0.1, dry_friction=0.2), 3)
    0.75
    """
    p, n = pressure / _PRESSURE, speed / _SPEED
    flow = leakage * p / n + compression * p
    torque = dry_friction + viscous_drag * n / p + idle_torque / p
    return (1 - torque) / (1 + flow) if motor else (1 - flow) / (1 + torque)


_COEFFICIENTS = {
    "a": "leakage",
    "b": "compression",
    "c": "dry_friction",
    "d": "viscous_drag",
    "f": "idle_torque",
}
_SCALED = r",\quad x = \frac{p}{10\, \mathrm{MPa}},\quad y = \frac{3 ω}{100 π}"
_TORQUE = r"c", r"d\, y/x", r"f/x"
# Each efficiency's terms of the lost flow and of the lost torque. An overall efficiency can hardly
# tell compression from the other losses.
_TERMS = {
    "volumetric-efficiency": ((r"a\, x/y", r"b\, x"), ()),
    "mechanical-efficiency": ((), _TORQUE),
    "efficiency": ((r"a\, x/y",), _TORQUE),
}


def _equation(mode: str, name: str) -> Equation:
    flow, torque = _TERMS[name]
    above, below = (torque, flow) if mode == "motor" else (flow, torque)
    used = {term[0]: _COEFFICIENTS[term[0]] for term in (*flow, *torque)}
    fraction = rf"\frac{{{' - '.join(['1', *above])}}}{{{' + '.join(['1', *below])}}}"
    return Equation(
        name=f"{mode}-{name}",
        source=f"a fit to your {mode}'s measurements",
        formula=f"η = {fraction}{_SCALED}",
        symbols={"p": "pressure", "ω": "speed", **used},
        function=partial(efficiency, motor=mode == "motor"),
        inputs={"pressure": "Pa", "speed": "rad/s"},
        unit="",
        coefficients=dict.fromkeys(used.values(), 0.0),
        published=False,
    )


EQUATIONS = {
    f"{mode}-{name}": _equation(mode, name) for mode in ("pump", "motor") for name in _TERMS
}
