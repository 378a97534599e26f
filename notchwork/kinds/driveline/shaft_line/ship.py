"""An illustrative ship, after the first accident of Hidaka et al. (1989).

The paper prints the engine's main figures and the coupling's limit. Every inertia, stiffness,
damping, friction and control value is chosen; docs/kinds/shaft-line.md says for what.
"""

from typing import Any

_CYLINDERS = [f"cylinder {number}" for number in range(1, 8)]
# Sine and cosine terms [MPa] of orders 1 to 14, from a synthetic polytropic cycle.
_GAS = [
    (1.713, 0.525),
    (1.498, -0.043),
    (0.997, -0.178),
    (0.642, -0.225),
    (0.358, -0.200),
    (0.198, -0.149),
    (0.093, -0.111),
    (0.032, -0.068),
    (0.007, -0.041),
    (-0.008, -0.022),
    (-0.013, -0.009),
    (-0.011, -0.002),
    (-0.012, 0.001),
    (-0.009, 0.004),
]

SHIP: dict[str, Any] = {
    "title": "Illustrative ship: the paper's engine, with chosen inertias, shafts and friction",
    "min_speed": "130 rpm",
    "max_speed": "210 rpm",
    "damping_ratio": 0.01,
    "inertias": [
        {"name": "generator", "inertia": "20 kg*m^2"},
        {"name": "clutch plates", "inertia": "2 kg*m^2"},
        {"name": "gear wheel", "inertia": "36 kg*m^2"},
        *({"name": name, "inertia": "260 kg*m^2"} for name in _CYLINDERS),
        {"name": "flywheel", "inertia": "900 kg*m^2"},
        {"name": "flange", "inertia": "20 kg*m^2"},
        {"name": "propeller", "inertia": "2200 kg*m^2"},
    ],
    "shafts": [
        {
            "name": "coupling",
            "from": "gear wheel",
            "to": "cylinder 1",
            "stiffness": "205 kN*m/rad",
            "relative_damping": 0.6,
            "permissible_torque": "5.2 kN*m",
        },
        *(
            {"name": f"crank {number}", "from": start, "to": end, "stiffness": "160e6 N*m/rad"}
            for number, (start, end) in enumerate(
                zip(_CYLINDERS, [*_CYLINDERS[1:], "flywheel"], strict=True), 1
            )
        ),
        *(
            {
                "name": name,
                "from": start,
                "to": end,
                "length": length,
                "diameter": diameter,
                "elements": 2,
                "tensile_strength": "560 MPa",
                "design_factor": factor,
            }
            for name, start, end, length, diameter, factor in [
                ("intermediate", "flywheel", "flange", "6 m", "260 mm", 1.0),
                ("tail shaft", "flange", "propeller", "5 m", "320 mm", 0.55),
            ]
        ),
    ],
    "gears": [{"from": "gear wheel", "to": "clutch plates", "ratio": "1550/210"}],
    "engine": {
        "strokes": 2,
        "cylinders": _CYLINDERS,
        "firing_order": "1-6-3-4-5-2-7",
        "bore": "370 mm",
        "stroke": "880 mm",
        "rod_length": "1400 mm",
        "reciprocating_mass": "800 kg",
        "misfiring_cylinders": [],
        "harmonics": [
            {"order": order, "sine": f"{sine} MPa", "cosine": f"{cosine} MPa"}
            for order, (sine, cosine) in enumerate(_GAS, 1)
        ],
    },
    "propeller": {"inertia": "propeller", "blades": 4, "power": "4300 PS", "excitation": [0.06]},
    "clutch": {
        "from": "clutch plates",
        "to": "generator",
        "inner_radius": "80 mm",
        "outer_radius": "111 mm",
        "faces": 20,
        "held_speed": "1200 rpm",
        "power": "160 kW",
        "gain": "100 N/rpm",
        "integral_time": "1 s",
        "lag": "0.05 s",
    },
    "friction": {"static": 0.11, "sliding": 0.0805, "decay_slip": "150 rpm"},
}
