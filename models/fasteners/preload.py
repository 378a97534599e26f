"""How much of a preload a joint can count on: scatter in tightening, embedding and temperature.

The guide values are those of VDI 2230 Part 1, as public sources quote them. The standard was not
read in the original.
"""

from collections.abc import Iterable
from dataclasses import dataclass

TIGHTENING_FACTORS = {
    "ultrasound": 1.2,
    "elongation": 1.5,
    "hydraulic": 1.4,
    "calibrated-torque": 1.6,
    "torque": 2.0,
    "impact": 4.0,
}
"""The greatest preload over the least, αA, by method. Each is the upper end of its guide range."""

_SLIPPERY = 0.08  # the friction below which a plain torque scatters more
_SLIPPERY_TORQUE_FACTOR = 2.5

# By the roughness Rz [µm] below which they hold, in µm: the embedding of the thread, of each face
# under a head or nut, and of each inner interface.
_UNDER_TENSION = {10: (3, 2.5, 1.5), 40: (3, 3, 2), 160: (3, 4, 3)}
_UNDER_SHEAR = {10: (3, 3, 2), 40: (3, 4.5, 2.5), 160: (3, 6.5, 3.5)}

USUAL_ROUGHNESS = 16e-6
"""A roughness Rz [m] of ordinary machined faces."""


def tightening_factor(method: str, friction: float) -> float:
    """The guide value of αA for a `method` in `TIGHTENING_FACTORS`, at the least `friction`.

    >>> tightening_factor("torque", 0.12), tightening_factor("torque", 0.05)
    (2.0, 2.5)
    """
    if method == "torque" and friction < _SLIPPERY:
        return _SLIPPERY_TORQUE_FACTOR
    return TIGHTENING_FACTORS[method]


def embedding(roughness: float, bearing_faces: int, interfaces: int, *, has_shear: bool) -> float:
    """The guide value of the length fZ [m] by which a joint of metal settles after tightening.

    Args:
        roughness: The mean roughness depth Rz of its faces [m], up to 160 µm.
        bearing_faces: 2 with a nut, and 1 in a tapped hole.
        interfaces: The number of other faces in contact, between plates and washers.
        has_shear: Whether the joint carries a transverse load.

    >>> round(1e6 * embedding(16e-6, bearing_faces=1, interfaces=1, has_shear=False), 9)
    8.0
    """
    table = _UNDER_SHEAR if has_shear else _UNDER_TENSION
    band = next((end for end in table if round(1e6 * roughness, 6) < end), max(table))
    in_thread, per_bearing_face, per_interface = table[band]
    return 1e-6 * (in_thread + bearing_faces * per_bearing_face + interfaces * per_interface)


def thermal_misfit(
    layers: Iterable[tuple[float, float]], bolt_expansion: float, warming: float
) -> float:
    """The length [m] by which the clamped parts outgrow the bolt, which raises the preload.

    Args:
        layers: The thickness [m] and the coefficient of expansion [1/K] of each clamped part.
        bolt_expansion: The bolt's coefficient of expansion [1/K].
        warming: The rise in temperature of the whole joint since it was tightened [K].

    >>> round(1e6 * thermal_misfit([(0.02, 23e-6)], 11e-6, 50.0), 9)
    12.0
    """
    return warming * sum(thickness * (own - bolt_expansion) for thickness, own in layers)


@dataclass(frozen=True)
class FactorTightening:
    """Tightening whose scatter is one factor. The methods take a setting, and give preloads [N].

    Attributes:
        preload_per_setting: The greatest preload for each unit of what is set, such as a torque.
        factor: The greatest preload over the least, αA.
        locking_loss: The preload [N] that a locking thread's own torque takes away. That torque can
            wear off, so the greatest preload is taken without it.
    """

    preload_per_setting: float
    factor: float
    locking_loss: float = 0.0

    def most(self, setting: float) -> float:
        """The greatest preload that a `setting` may give."""
        return self.preload_per_setting * setting

    def least(self, setting: float) -> float:
        """The least preload that a `setting` may give."""
        return max(self.most(setting) - self.locking_loss, 0.0) / self.factor
