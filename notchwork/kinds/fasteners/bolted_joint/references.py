"""The bolted joint against examples B2 and B5 of VDI 2230, with their intermediate values."""

from collections.abc import Iterator

from notchwork.core.references import Comparison, Suite
from notchwork.core.results import Result
from notchwork.kinds.running import run

# The examples are worked by hand from rounded tables, with rounded intermediate values.
_PRINTED = 0.01

_BOLT = {"kind": "bolted-joint", "bolt_class": "10.9", "bolt_modulus": "205 GPa"}
_FLANGE = {"thickness": "30 mm", "youngs_modulus": "110 GPa", "limit_pressure": "850 MPa"}
COUPLING = _BOLT | {
    "thread": "M16",
    "plates": [_FLANGE, _FLANGE],
    "shank_length": "42 mm",
    "hole_diameter": "17 mm",
    "chamfer_diameter": "17.7 mm",
    "outer_diameter": "99 mm",
    "thread_friction": 0.12,
    "head_friction": 0.12,
    "plate_friction": 0.15,
    "tightening_factor": 1.6,
    "embedding": "11 um",
    "transverse_load": "8.4 kN",
}
"""Example B2: a rigid coupling."""

COVER = _BOLT | {
    "thread": "M20",
    "head": "socket",
    "joint": "tapped",
    "plates": [{"thickness": "35 mm", "material": "E295", "youngs_modulus": "205 GPa"}],
    "tapped_material": "E295",
    "tapped_modulus": "205 GPa",
    "engagement": "25 mm",
    "shank_length": "7.5 mm",
    "hole_diameter": "22 mm",
    "outer_diameter": "39.1 mm",
    "body_diameter": "87.1 mm",
    "thread_friction": 0.1,
    "head_friction": 0.1,
    "tightening_factor": 1.7,
    "external_load": "20530 N",
    "min_external_load": "6160 N",
    "load_introduction": 0.28,
    "eccentricity": "24 mm",
    "bolt_offset": "-1.7 mm",
    "edge_distance": "13.8 mm",
    "interface_area": "843 mm^2",
    "interface_inertia": "109875 mm^4",
    "body_inertia": "112869 mm^4",
}
"""Example B5: the cover of a cylinder."""

_SCALES = {"": 1.0, "mm": 1e3, "mm²": 1e6, "kN": 1e-3, "N·m": 1.0, "MPa": 1e-6, "µm/kN": 1e9}
# The printed value of each result, and its unit.
_COUPLING_VALUES = {
    "bolt_compliance": (2.249, "µm/kN"),
    "cone_slope": (0.598, ""),
    "cone_diameter": (58.4, "mm"),
    "plate_compliance": (0.781, "µm/kN"),
    "embedding_loss": (3.630, "kN"),
    "needed_max_preload": (95.408, "kN"),
    "permissible_preload": (118.8, "kN"),
    "head_area": (151.5, "mm²"),
    "head_pressure": (784, "MPa"),
    "tightening_torque": (302, "N·m"),
    "clamp_force": (70.62, "kN"),
    "slip_safety_factor": (1.26, ""),
}
_COVER_VALUES = {
    "bolt_compliance": (1.157, "µm/kN"),
    "cone_slope": (0.564, ""),
    "cone_diameter": (68.3, "mm"),
    "plate_compliance": (0.2458, "µm/kN"),
    "clamping_compliance": (0.250, "µm/kN"),
    "loading_compliance": (0.184, "µm/kN"),
    "load_factor": (0.057, ""),
    "prying_clamp_force": (68.13, "kN"),
    "embedding_loss": (5.703, "kN"),
    "needed_min_preload": (93.193, "kN"),
    "needed_max_preload": (158.428, "kN"),
    "permissible_preload": (190, "kN"),
    "torsion_stress": (256.7, "MPa"),
    "head_area": (274.5, "mm²"),
    "head_pressure": (692.2, "MPa"),
    "tightening_torque": (517, "N·m"),
    "thread_strength_ratio": (0.61, ""),
}


def _results(
    example: str, result: Result, values: dict[str, tuple[float, str]]
) -> Iterator[Comparison]:
    for name, (printed, unit) in values.items():
        found = _SCALES[unit] * result.number(name)
        yield Comparison(f"{example}, {name}", printed, found, _PRINTED, unit)


def _examples() -> Iterator[Comparison]:
    yield from _results("B2", run(COUPLING, fem=False), _COUPLING_VALUES)
    cover = run(COVER, fem=False)
    yield from _results("B5", cover, _COVER_VALUES)
    yielding, fatigue = cover.checks["service_yield"], cover.checks["fatigue"]
    for name, printed, found, unit in (
        ("equivalent stress in service", 811.4, yielding.demand, "MPa"),
        ("safety factor against yield", 1.16, yielding.safety_factor, ""),
        ("stress amplitude with bending", 12.5, fatigue.demand, "MPa"),
        ("endurance limit", 44.6, fatigue.capacity, "MPa"),
    ):
        yield Comparison(f"B5, {name}", printed, _SCALES[unit] * (found or 0.0), _PRINTED, unit)


SUITES = [
    Suite(
        "bolted-joint",
        "VDI 2230 Part 1 (2015), examples B2 and B5, as public implementations quote them",
        _examples,
        remarks="The standard itself was not read, and no conformity with it is claimed. The "
        "examples test our arithmetic, and not the standard's model. B5's engagement of 25 mm is "
        "assumed, and bears on no value here.",
    )
]
