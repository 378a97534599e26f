"""The bolt against the numbers of Nishimura et al. (2009)."""

from collections.abc import Iterator

from notchwork.core.references import Comparison, Suite
from notchwork.kinds.running import run

# The paper prints neither the split of the grip nor the first tooth's share: both are assumed.
_TESTED_JOINT = {
    "kind": "bolt-loosening",
    "thread": "M16",
    "shank_length": "15 mm",
    "free_thread_length": "3 mm",
    "first_thread_share": 0.3,
}
# By preload [kN]: the measured slip load [kN], and the friction that the paper works out from it.
_TABLE_2 = {15: (6.0, 0.20), 20: (7.8, 0.19), 25: (9.8, 0.20), 30: (12.5, 0.21), 35: (15.2, 0.22)}
_FRICTION_ROUNDING = 0.00501  # half the last printed digit; 0.195 is printed as 0.19
# By preload [kN]: Eq. 1 [mm], worked out apart from this code.
_WORKED_SLIPS = {15: 0.1816, 35: 0.3154}
_SLIP_ROUNDING = 5e-5  # half the last digit [mm]
_USEFUL_PREDICTION = 0.15


def _nishimura() -> Iterator[Comparison]:
    for preload, (load, friction) in _TABLE_2.items():
        given = {"preload": f"{preload} kN", "measured_slip_load": f"{load} kN"}
        result = run(_TESTED_JOINT | given, fem=False)
        yield Comparison(
            f"Friction at {preload} kN, Table 2",
            friction,
            result.number("measured_friction"),
            _FRICTION_ROUNDING / friction,
        )
        if slip := _WORKED_SLIPS.get(preload):
            yield Comparison(
                f"Beam equation at {preload} kN, worked apart",
                slip,
                1e3 * result.number("critical_slip"),
                _SLIP_ROUNDING / slip,
                "mm",
            )
            yield Comparison(
                f"Critical slip at {preload} kN, fit to FEM against the paper's fit to its tests",
                slip,
                1e3 * result.number("calibrated_critical_slip"),
                _USEFUL_PREDICTION,
                "mm",
                "prediction",
            )
            yield Comparison(
                f"Critical slip at {preload} kN, fit with lift-off against the same",
                slip,
                1e3 * result.number("calibrated_contact_critical_slip"),
                _USEFUL_PREDICTION,
                "mm",
                "prediction",
            )


SUITES = [
    Suite(
        "bolt-loosening",
        "Nishimura et al. (2009)",
        _nishimura,
        remarks="The paper prints its measured critical slips only in figures. Its beam equation "
        "with its fitted head compliance stands for them, with an assumed split of the grip "
        "(15 and 3 mm) and an assumed share of 0.3 on the first tooth. The fits to FEM, on which "
        "the check rests, miss them on the safe side. The rows of friction test arithmetic only.",
    )
]
