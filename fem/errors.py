"""The ways in which an analysis fails or ends early."""

from enum import StrEnum, auto


class Stop(StrEnum):
    """Why a series of meshes ended before every value had settled."""

    TOO_MANY_UNKNOWNS = auto()
    OUT_OF_MEMORY = auto()
    TOO_MANY_MESHES = auto()
    FIXED_MESH = auto()  # it came from a file, and cannot be refined
    FAILED = auto()  # meshing or solving did


class ModelError(ValueError):
    """The mesh, material, supports or loads do not make a solvable problem."""


class SolverError(RuntimeError):
    """The solve ran, but its answer failed a check and must not be used."""


class LimitError(SolverError):
    """A mesh was not solved, because it is above the limit that `reason` names."""

    def __init__(self, message: str, reason: Stop = Stop.TOO_MANY_UNKNOWNS) -> None:
        super().__init__(message)
        self.reason = reason
