import pytest
from shapes import KGF_PER_MM2, ROOT

import notchwork

# The paper's first experiment at a peak of 4 tf·m, where its equations give 42.46 and 28.57.
DUTY = {
    "torque": "2 tf*m",
    "torque_amplification": 2,
    "yoke_allowable_stress": "50 kgf/mm^2",
    "coupling_allowable_stress": "50 kgf/mm^2",
}
DIGITS = 3e-4  # of those two numbers


def balance(fem=False, **keys):
    return notchwork.run(ROOT / "examples/spindle-balance.toml", fem=fem, overrides=DUTY | keys)


def test_the_sheet_follows_from_the_papers_values():
    result = balance()
    expected = {
        "yoke_safety_factor": 50 / 42.46,
        "coupling_safety_factor": 50 / 28.57,
        "permissible_torque": 2 * 9806.65 * 50 / 42.46,
        "balanced_bore_diameter": 0.135 * (28.57 / 42.46) ** (1 / 2.29),
        "balanced_fork_thickness": 0.070 * (28.57 / 42.46) ** (1 / 1.5),
    }
    assert {name: result.number(name) for name in expected} == pytest.approx(expected, rel=DIGITS)
    assert result["weaker_part"].value == "yoke"
    assert balance(design="new")["weaker_part"].value == "coupling"  # the paper's Fig. 21
    assert any(warning.startswith("balanced_fork_thickness") for warning in result.warnings)


@pytest.mark.parametrize("size", ["bore_diameter", "fork_thickness"])
def test_a_balanced_size_makes_unlike_materials_equally_safe(size):
    weaker = {"coupling_allowable_stress": "40 kgf/mm^2"}
    result = balance(**weaker, **{size: f"{balance(**weaker).number(f'balanced_{size}')} m"})
    assert result.number("yoke_safety_factor") == pytest.approx(
        result.number("coupling_safety_factor")
    )


@pytest.mark.parametrize(
    ("ratio", "inverse"), [(-1, 1 / 280), (0, 0.5 / 280 + 0.5 / 850), (1, 1 / 850)]
)
def test_fatigue_follows_goodmans_line(ratio, inverse):
    result = balance(load_ratio=ratio, notch_sensitivity=1)
    expected = 1 / (42.46 * KGF_PER_MM2 / 1e6 * inverse)
    assert result.number("fatigue_safety_factor") == pytest.approx(expected, rel=DIGITS)
    assert any("below 1" in warning for warning in result.warnings) == (expected < 1)
    assert balance(load_ratio=ratio).number("fatigue_safety_factor") > 1.02 * expected  # q < 1


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"endurance_limit": "900 MPa"}, "not below tensile_strength"),
        ({"load_distance": "170 mm"}, "load_distance 170 mm exceeds"),
        ({"slipper_width": "200 mm"}, "slipper_width 200 mm exceeds"),
    ],
)
def test_refusals(keys, message):
    with pytest.raises(notchwork.InputError, match=message):
        balance(**keys)


def test_fem_finds_the_original_yoke_weaker_and_warns_where_an_equation_is_unsafe(tmp_path):
    result = balance(fem=True, groove_radius="5 mm", calibration="yoke-original", tolerance=0.02)
    assert result["fem_weaker_part"].value == "yoke"
    highest = max(result.number(f"{peak}_stress") for peak in ("groove", "runout", "edge"))
    assert result.number("fem_yoke_safety_factor") == pytest.approx(50 * KGF_PER_MM2 / highest)
    assert any("coupling_safety_factor is on the unsafe side" in text for text in result.warnings)
    assert result.save(tmp_path) == []
    assert (tmp_path / "balance.png").exists()


def test_without_fem_an_equation_far_below_it_is_still_pointed_out():
    assert not any("may be unsafe" in text for text in balance().warnings)
    for keys, name in ({"design": "new"}, "yoke"), ({"hole_distance": "70 mm"}, "coupling"):
        assert any(f"{name}_stress may be unsafe" in text for text in balance(**keys).warnings)
