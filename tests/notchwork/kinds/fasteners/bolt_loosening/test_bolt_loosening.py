import pytest
from shapes import ROOT

import notchwork
from notchwork.cli import main
from notchwork.kinds.running import read_keys

CASE, TESTS = (
    ROOT / "examples/bolt-loosening.toml",
    ROOT / "examples/loosening/synthetic-tests.toml",
)


def run(fem=False, **keys):
    return notchwork.run(CASE, fem=fem, overrides=keys)


def test_slip_loads_and_the_equivalent_spring():
    result = run(plate_friction=0.1)
    assert result.number("plate_slip_load") == pytest.approx(3500)
    assert result.number("slip_load") == pytest.approx(10500)
    assert result.number("transverse_spring") == pytest.approx(7000 / (0.3154e-3 / 2), rel=2e-4)


def test_the_law_of_kw():
    short = {"shank_length": "9 mm", "preload": "15 kN"}
    assert run(**short).number("head_compliance") == pytest.approx(17.7e-4 / 15)  # Eq. 4
    assert run(measured_critical_slip="0.3154 mm").number(
        "measured_head_compliance"
    ) == pytest.approx(0.91e-4, rel=3e-4)
    assert not run().warnings
    assert any("three measured sizes" in warning for warning in run(thread="M12").warnings)


def test_the_template_explains_its_keys(capsys):
    main(["new", "bolt-loosening"])
    template = capsys.readouterr().out
    assert "# F\n" not in template
    assert "250 mm" not in template
    assert "Axial force in the bolt after tightening" in template


def test_synthetic_records_give_back_the_law_that_made_them(tmp_path):
    result = notchwork.run(TESTS, fem=False)
    # The records carry noise of 10 N, which moves each knee by up to about 1 %.
    assert result.number("fitted_head_compliance") == pytest.approx(0.91e-4, rel=0.02)
    assert result.number("fitted_transition_preload") == pytest.approx(20.5e3, rel=0.03)
    assert result.save(tmp_path) == []
    assert (tmp_path / "records_fit.png").exists()


def test_unusable_records_are_named(tmp_path):
    (tmp_path / "short.csv").write_text("cycles,preload [kN]\n0,35\n600,30\n")
    record = {"file": str(tmp_path / "short.csv"), "preload": "35 kN", "slip": "0.5 mm"}
    with pytest.raises(notchwork.InputError, match=r"short\.csv: its readings do not span"):
        run(records=[record])
    with pytest.raises(notchwork.InputError, match="four slips or more"):
        notchwork.run(TESTS, fem=False, overrides={"records": read_keys(TESTS)["records"][:3]})
