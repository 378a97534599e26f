"""How a preloaded joint answers its axial load, its settling and its temperature, at the worst."""

from collections.abc import Sequence
from typing import NamedTuple

from models.fasteners.eccentricity import Eccentricity
from models.fasteners.stack import Springs

_HIGHEST_LOAD_FACTOR = 0.999  # the clamped parts always keep some share, however soft they are


class Response(NamedTuple):
    """The bounds that the checks of a joint take.

    Attributes:
        low_load_factor: The least share of the axial load that may add to the bolt's force.
        high_load_factor: The greatest such share.
        loss: The most preload that embedding and temperature may take away [N].
        gain: The most that temperature may add [N].
        prying: The clamp force that keeps the edge closed, for each unit of an eccentric load.
        bending: The bolt's bending stress for each unit of that load [Pa/N].
    """

    low_load_factor: float = 0.0
    high_load_factor: float = 0.0
    loss: float = 0.0
    gain: float = 0.0
    prying: float = 0.0
    bending: float = 0.0


def worst_response(
    springs: Sequence[Springs],
    introduction: float | None,
    embedding: float,
    misfits: Sequence[float] = (),
    eccentricity: Eccentricity | None = None,
) -> Response:
    """The response that covers every one of some credible stiffnesses.

    Args:
        springs: Those stiffnesses, such as the standard's and the two ends of FEM's error.
        introduction: The share n of the load factor that is left where the load really enters: 1
            under the head and the nut, and 0 at the interface. If None, it may be anywhere.
        embedding: The length by which the joint settles [m].
        misfits: The lengths [m] by which the clamped parts outgrow the bolt, at each temperature.
        eccentricity: Where load and bolt lie, unless both are on the joint's axis.

    >>> worst_response([Springs(2e-9, 0.2), Springs(4e-9, 0.25)], 0.5, 8e-6)[:2]
    (0.1, 0.125)
    """
    under_head = [
        eccentricity.load_factor(each) if eccentricity else each.load_factor for each in springs
    ]
    shares = (0.0, 1.0) if introduction is None else (introduction,)
    factors = [share * factor for share in shares for factor in under_head]
    stiffness = 1 / min(each.compliance for each in springs)
    return Response(
        low_load_factor=min(*factors, _HIGHEST_LOAD_FACTOR),
        high_load_factor=max(factors),
        loss=stiffness * (embedding - min([0.0, *misfits])),
        gain=stiffness * max([0.0, *misfits]),
        prying=eccentricity.prying if eccentricity else 0.0,
        bending=max(map(eccentricity.bending_stress, factors)) if eccentricity else 0.0,
    )
