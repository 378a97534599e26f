import math

import numpy as np
import pytest
from answers import assert_fits_one_screen
from shapes import ROOT

import fem
import notchwork
from geometry.parts.joints import Joint
from models import laminate
from models.fasteners.threads import thread
from notchwork.kinds.fasteners.tapped_hole.contact import Setup, tighten
from notchwork.kinds.fasteners.tapped_part import about_the_axis


def run(fem=False, **keys):
    return notchwork.run(ROOT / "examples/tapped-hole.toml", fem=fem, overrides=keys)


def test_the_range_of_preload_by_hand():
    def preload(torque, friction):  # Eq. 1, with d2 = 7.188 mm
        return (
            2e3
            * torque
            / (friction * 7.188 / math.cos(math.pi / 6) + 1.25 / math.pi + 11 * friction)
        )

    result = run(friction_diameter="11 mm", prevailing_torque="1 N*m", thread="Ｍ8×1.25")
    found = [result.number(name) for name in ("min_preload", "preload", "max_preload")]
    assert found == pytest.approx(
        [preload(5.3, 0.228), preload(6, 0.19), preload(7.7, 0.152)], rel=1e-4
    )


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"thread": "M8x2"}, "thread is 'M8x2': M8 has the pitches"),
        ({"material": "aluminium"}, "shear_strength is needed"),
        ({"material": "laminate"}, "go together"),
        ({"hole_diameter": "7 mm"}, "hole_diameter 7 mm is below"),
        ({"bolt_class": "8.9"}, "bolt_class is '8.9'"),
        ({"prevailing_torque": "9 N*m"}, "leaves no preload"),
    ],
)
def test_refusals(keys, message):
    with pytest.raises(notchwork.InputError, match=message):
        run(**keys)


def test_stand_ins_and_an_uneven_layup_are_pointed_out():
    assert any("stand-ins" in note for note in run().notes)
    assert not run().warnings
    uneven = run(layup=["0 deg"])
    assert any(warning.startswith("layup") for warning in uneven.warnings)
    assert uneven.checks["stripping"].status == "doubtful"


def test_max_torque_strips_the_thread_if_nothing_scatters():
    keys = {"friction_scatter": 0, "torque_scatter": 0, "external_load": "0 N"}
    at_limit = run(**keys, torque=f"{run(**keys).number('max_torque')} N*m")
    assert at_limit.number("stripping_safety_factor") == pytest.approx(1)


@pytest.mark.parametrize(
    ("name", "engagement", "insert"), [("M8", 0.009, True), ("1/4-28", 0.0031, False)]
)
def test_no_flank_pulls_or_penetrates_and_the_preload_does_not_matter(name, engagement, insert):
    screw, steel = thread(name), fem.Isotropic(206e9, 0.3)
    joint = Joint(
        screw, 0.1 * screw.pitch, screw.height / 6, engagement, 0.012, 0.013, 0.0085, 0.03, insert
    )
    mesh, tapped = (
        fem.Mesh.from_meshio(joint.mesh(1.5)),
        about_the_axis(laminate.round_average(laminate.WOVEN_CFRP)),
    )
    high, low = (
        tighten(mesh, Setup(joint, steel, steel, tapped, 0.19, 0.19, force)) for force in (5e3, 1.0)
    )
    assert high.shares.sum() == pytest.approx(1)
    assert low.shares == pytest.approx(high.shares)
    for face in high.solved.interfaces.values():
        assert face.pressing.min() > -1e-6 * 5e3
        assert face.gaps.min() > -1e-12
        assert np.all(
            np.linalg.norm(face.forces, axis=1) <= math.hypot(1, 0.19) * face.pressing + 1e-2
        )


def test_the_converged_joint_and_its_pictures(tmp_path, capsys):
    result = run(fem=True)
    shares = result["tooth_shares"].value
    assert result.converged
    assert result.verdict.status == "pass"
    assert result.checks["separation"].basis == "fem"
    assert_fits_one_screen(result, capsys)
    assert len(shares) == 7
    assert list(shares) == sorted(shares, reverse=True)
    assert result.number("peak_shear_stress") == pytest.approx(
        7 * shares[0] * result.number("mean_shear_stress")
    )
    for name in "first_share", "effective_length":
        assert result.number(f"calibrated_{name}") == pytest.approx(result.number(name), rel=0.05)
    # The soft thread is in series with the bolt, which Eq. 3 leaves out.
    assert result.number("fem_load_factor") < result.number("load_factor")
    assert result.save(tmp_path) == []
    assert {"joint.png", "joint_diagram.png", "torque_window.png"} <= {
        p.name for p in tmp_path.iterdir()
    }
