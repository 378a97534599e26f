"""A thin film of liquid between two surfaces: the problem, and what its solution holds."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from fem.arrays import Field, Floats, Mask
from fem.mesh import Mesh

RIGID_MOTIONS: Sequence[Field] = 1.0, lambda points: points[:, 0], lambda points: points[:, 1]
"""The modes of a flat bearing: its lift, and its slopes along x and y."""


@dataclass(frozen=True)
class Pocket:
    """A deep region of one unknown pressure p, fed by conductance × (supply − p)^exponent [m³/s].

    The exponent is 1 for a capillary and 0.5 for an orifice.
    """

    region: str
    supply: float
    conductance: float
    exponent: float = 1.0


@dataclass(frozen=True, eq=False)
class Film:
    """The Reynolds equation ∇·(h³/12μ ∇p − h (U₁ + U₂)/2) = ∂h/∂t, in SI units.

    `pressures` holds edges or deep regions at a pressure; other edges are sealed. `sliding` and
    `opposite` are the two surfaces' velocities and `squeeze` is ∂h/∂t, all seen from the mesh.
    `periodic` joins two edges whose nodes match after a shift. With a `cavitation_pressure` the
    film ruptures there by Reynolds' condition. `modes` are changes of the thickness, for each of
    which the solution has a force, a stiffness and a damping.
    """

    thickness: Field
    viscosity: float
    pressures: Mapping[str, Field]
    pockets: Sequence[Pocket] = ()
    sliding: Field = (0.0, 0.0)
    opposite: Field = (0.0, 0.0)
    squeeze: Field = 0.0
    periodic: tuple[str, str] | None = None
    cavitation_pressure: float | None = None
    modes: Sequence[Field] = RIGID_MOTIONS


@dataclass(frozen=True, eq=False)
class FilmSolution:
    """A film's pressure, and its integrals. Deep regions carry load, but have no friction."""

    mesh: Mesh
    pressure: Floats  # at the nodes
    thickness: Floats  # at the nodes
    load: float
    moments: Floats  # ∫ p x dA and ∫ p y dA
    forces: Floats  # ∫ p × mode dA
    stiffness: Floats  # minus the derivative of each force (row) by each mode's amplitude
    damping: Floats  # the same, by the amplitude's rate
    flows: Mapping[str, float]  # into the film, from each held region and each pocket
    pocket_pressures: Mapping[str, float]
    friction: Floats  # the force that keeps the `sliding` surface moving
    friction_torque: float  # its moment about the origin
    dissipation: float  # the power that viscosity turns into heat on the lands
    ruptured: Mask = field(repr=False)  # the nodes at the cavitation pressure
    refill: float  # the flow that Reynolds' condition makes up where the film forms again
