"""A thin film of liquid between two surfaces: the problem, and what its solution holds."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from fem.arrays import Field, Floats, Mask
from fem.mesh import Mesh

RIGID_MOTIONS: Sequence[Field] = 1.0, lambda points: points[:, 0], lambda points: points[:, 1]
"""The modes of a flat bearing: its lift, and its slopes along x and y."""


@dataclass(frozen=True)
class Pocket:
    """A deep region of one unknown pressure p, fed through a restrictor.

    The feed [m³/s] is conductance × (supply − p)^exponent.

    Attributes:
        region: The name of the pocket's cells, or of its edge.
        supply: The pressure before the restrictor [Pa].
        conductance: The restrictor's conductance [m³/s per Pa^exponent].
        exponent: 1 for a capillary, 0.5 for an orifice.
    """

    region: str
    supply: float
    conductance: float
    exponent: float = 1.0


@dataclass(frozen=True, eq=False)
class Film:
    """A film in the xy plane that obeys Reynolds' equation, ∇·(h³/12μ ∇p − h (U₁ + U₂)/2) = ∂h/∂t.

    A field is a constant, or a function that gives a value for each row of positions [m].
    Velocities are relative to the mesh.

    Attributes:
        thickness: The field h [m].
        viscosity: The dynamic viscosity μ [Pa·s].
        pressures: The pressure fields [Pa] at which edges or deep regions are held, by their
            names. All other edges are sealed.
        pockets: Deep regions that are fed through restrictors.
        sliding: The velocity field U₁ of one surface [m/s], on which the friction is reported.
        opposite: The velocity field U₂ of the other surface [m/s].
        squeeze: The field ∂h/∂t [m/s], negative while the surfaces approach.
        periodic: The names of two edges to join, whose nodes match after a shift.
        cavitation_pressure: The pressure [Pa] at which the film ruptures. The cavity is steady,
            and conserves mass; held regions and pockets are full of liquid. Without this pressure,
            the film bears any tension.
        modes: Shapes in which the thickness may change. The solution has a force, a stiffness and
            a damping for each. By default they are the lift, and the slopes along x and y.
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
    """A film's pressure, and its integrals. Deep regions carry load, but have no friction.

    Attributes:
        mesh: The mesh.
        pressure: The pressure p at each node [Pa].
        thickness: The thickness at each node [m].
        load: ∫ p dA [N].
        moments: ∫ p x dA and ∫ p y dA [N·m].
        forces: ∫ p × mode dA for each mode: a force [N] for a lift, a moment [N·m] for a slope.
        stiffness: Minus the derivative of each of the `forces` (row) by each mode's amplitude
            (column). For the lift, it is in N/m.
        damping: The same derivative by each amplitude's rate. For the lift, it is in N·s/m.
        flows: The flow into the film [m³/s] from each held region and each pocket, by name.
        pocket_pressures: Each pocket's pressure [Pa], by name.
        friction: The force along x and y [N] that keeps the `sliding` surface moving.
        friction_torque: Its moment about the origin [N·m].
        dissipation: The power that viscosity turns into heat on the lands [W].
        ruptured: Which nodes are at the cavitation pressure.
        refill: The flow [m³/s] that the cavity makes up or loses. It is round-off, since the
            cavity conserves mass.
        fill: The share of the gap that liquid fills at each node. It is below 1 in a cavity.
    """

    mesh: Mesh
    pressure: Floats
    thickness: Floats
    load: float
    moments: Floats
    forces: Floats
    stiffness: Floats
    damping: Floats
    flows: Mapping[str, float]
    pocket_pressures: Mapping[str, float]
    friction: Floats
    friction_torque: float
    dissipation: float
    ruptured: Mask = field(repr=False)
    refill: float
    fill: Floats = field(default_factory=lambda: np.ones(0), repr=False)
