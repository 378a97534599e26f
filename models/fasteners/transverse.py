"""A bolt and nut that clamp two plates, under a load across the bolt.

Friction first holds the plates together. Once they slip, the bolt bends until its bearing face
slips too. Only then can it turn loose.
"""

from models.equation import Scalar


def plate_slip_load(preload: Scalar, plate_friction: Scalar) -> Scalar:
    """The transverse load [N] at which the plates begin to slip on each other: μp F.

    Args:
        preload: Axial force in the bolt, F [N].
        plate_friction: Coefficient of friction between the plates, μp.

    >>> plate_slip_load(preload=10e3, plate_friction=0.15)
    1500.0
    """
    return plate_friction * preload


def slip_load(preload: Scalar, plate_friction: Scalar, head_friction: Scalar) -> Scalar:
    """The transverse load [N] at which a bearing face slips as well: (μp + μw) F.

    Nishimura et al. (2009), section 2.

    Args:
        preload: Axial force in the bolt, F [N].
        plate_friction: Coefficient of friction between the plates, μp.
        head_friction: Coefficient of friction under the head and the nut, μw.

    >>> slip_load(preload=10e3, plate_friction=0.25, head_friction=0.125)
    3750.0
    """
    return (plate_friction + head_friction) * preload


def preload_for_load(transverse_load: Scalar, friction: Scalar) -> Scalar:
    """The least preload [N] with which friction holds a transverse load.

    Args:
        transverse_load: Amplitude of the load across the bolt [N].
        friction: μp to keep the plates from slipping, or μp + μw to keep the bolt from turning.

    >>> preload_for_load(transverse_load=2e3, friction=0.25)
    8000.0
    """
    return transverse_load / friction
