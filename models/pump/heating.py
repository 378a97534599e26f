"""A bound on how much a film warms. The films' equations themselves take no heat into account."""

from models.equation import Scalar

WATER_SPECIFIC_HEAT = 4180.0  # J/(kg·K)
OIL_SPECIFIC_HEAT = 1900.0  # J/(kg·K), typical of a mineral oil


def adiabatic_rise(power: Scalar, flow: Scalar, density: Scalar, specific_heat: Scalar) -> Scalar:
    """The mean rise of temperature [K] of a flow that carries all the heat away.

    Args:
        power: The power that friction and throttling turn into heat [W].
        flow: The flow through the film [m³/s].
        density: The fluid's density [kg/m³].
        specific_heat: Its specific heat [J/(kg·K)].
    """
    return power / (flow * density * specific_heat)
