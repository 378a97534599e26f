"""Inertias, ratios, speeds and firing orders as catalogues and people write them."""

import math

import pytest
from shaft_lines import STATIC, changed, example, two_inertias

import notchwork
from notchwork.inputs.errors import InputError


@pytest.mark.parametrize(
    "size",
    [
        {"gd2": "8 kgf·m²"},
        {"gd2": "8 kg·m²"},
        {"GD2": "78.4532 N*m^2"},
        {"GD²": "0.008 tf*m^2"},
        {"inertia": "GD² = 8 kgf·m²"},
        {"inertia": "8 kgm2 (GD2)"},
    ],
)
def test_the_inertia_is_a_quarter_of_gd2(size):
    result = notchwork.run(changed(two_inertias(), "inertias.0", {"name": "a", **size}))
    assert result["natural_frequencies"].value == pytest.approx((200 / math.tau,))


@pytest.mark.parametrize(
    ("size", "message"),
    [
        ({"inertia": "8 kgf*m^2"}, "If it is GD², give it as gd2"),
        ({"inertia": "2 kg*m^2", "gd2": "8 kg*m^2"}, "give either inertia or gd2"),
        ({}, "give either inertia or gd2"),
        ({"gd2": "8 kg"}, "its unit does not fit"),
    ],
)
def test_a_doubtful_inertia_is_refused(size, message):
    with pytest.raises(InputError, match=message):
        notchwork.run(changed(two_inertias(), "inertias.0", {"name": "a", **size}))


@pytest.mark.parametrize(("typed", "ratio"), [("3:1", 3), ("1 : 2,5", 0.4), ("4.5/1.5", 3)])
def test_a_ratio_may_be_a_proportion(typed, ratio):
    keys = changed(example("shaft-line"), "engine", None)
    result = notchwork.run(changed(keys, "gears.0.ratio", typed))
    assert result.inputs["gears"][0]["ratio"] == ratio
    says_so = any(f"pinion turns {ratio} times as fast as wheel" in n for n in result.notes)
    assert says_so == (":" in typed)


@pytest.mark.parametrize("typed", ["3:0", "3:", "3:1:1", "a:b"])
def test_a_broken_proportion_is_refused(typed):
    with pytest.raises(InputError, match=r"gears\[1\].ratio"):
        notchwork.run(changed(example("shaft-line"), "gears.0.ratio", typed))


@pytest.mark.parametrize("typed", ["153624", 153624, "1 5 3 6 2 4", "1–5–3–6–2–4", "1, 5,3,6,2,4"])
def test_a_firing_order_needs_no_dashes(typed):
    result = notchwork.run(two_inertias({"cylinders": ["a"] * 6, "firing_order": typed}))
    assert result.inputs["engine"]["firing_order"] == [1, 5, 3, 6, 2, 4]


@pytest.mark.parametrize("highest", ["170 rad/s", "5e4 rad/s"])
def test_a_range_from_rest_misses_no_resonance(highest):
    keys = two_inertias(permissible_torque=f"{STATIC / 2} N*m")
    result = notchwork.run(keys | {"min_speed": "0 rpm", "max_speed": highest})
    assert result.number("torque.s") == pytest.approx(STATIC / (2 * 0.002), rel=1e-4)  # ζ²/2
    assert result["barred_from"].value == (0,)
