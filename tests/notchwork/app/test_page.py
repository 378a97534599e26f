"""The app as a user meets it, in a real browser."""

import json
import re
import time
import tomllib
from pathlib import Path

import pytest

import notchwork
from notchwork.core.schema import as_toml
from notchwork.kinds.registry import kinds
from notchwork.output import tables

LUG = Path(__file__).with_name("lug.step")
MARKUP = '<img src=x onerror="window.broken=1"></script><b>bold</b>'


def test_each_kind_opens_with_the_result_of_its_example(user):
    user.start_afresh()
    for name, kind in kinds().items():
        expected = notchwork.run({"kind": name, **kind.example}, fem=False)
        user.click(f"kind-{name}")
        assert expected.verdict.summary in user.answered(), name
        shown = user.of("panel-answer", "textContent")
        for grid in tables.main_grids(expected, "mm", with_names=True):
            for row in grid.rows:
                assert "".join(row) in shown, name
        user.click("home")


def test_a_joint_goes_from_fail_to_pass_by_one_edit_with_the_keyboard_alone(user, app):
    case = {"kind": "bolted-joint", **kinds()["bolted-joint"].example, "torque": "20 N*m"}
    text = "".join(f"{name} = {as_toml(value)}  # mine\n" for name, value in case.items())
    (app.folder / "joint.toml").write_text(text)
    user.start_afresh()
    user.tab_to("open-joint.toml")
    user.press("Enter")
    assert user.answered().startswith("FAIL")

    user.tab_to("key-torque")
    user.overtype("80 N*m")
    assert user.answered().startswith("PASS")
    user.press("s", control=True)
    user.wait("$('notice').innerText.includes('Saved')")
    assert (app.folder / "joint.toml").read_text() == text.replace("20 N*m", "80 N*m")


def test_an_error_stands_at_its_field_and_takes_the_verdict_away(user):
    assert user.open_kind("tapped-hole").startswith("PASS")
    assert user.text("remark-root_radius").startswith("Assumed")
    user.type("key-grip", "21")
    assert user.answered().startswith("No answer yet")
    assert "no unit" in user.text("problem-grip")
    assert user.text("problem-torque") == ""


def test_the_sketch_follows_a_change_and_the_case_can_be_downloaded(user, tmp_path):
    user.open_kind("u-groove")
    user.value("window.wantsPictures = true")
    user.type("key-radius", "2 mm")
    user.wait("$('sketch').naturalWidth && (window.first = $('sketch').src)")
    user.type("key-radius", "6 mm")
    user.wait("$('sketch').src != window.first")

    user.browser.call("Page.setDownloadBehavior", behavior="allow", downloadPath=str(tmp_path))
    user.click("download")
    path = tmp_path / "u-groove.toml"
    for _ in range(600):
        time.sleep(0 if path.exists() and path.stat().st_size else 0.1)
    assert notchwork.run(path, fem=False).inputs["radius"] == pytest.approx(0.006)


def test_markup_stays_text_and_a_reload_loses_nothing(user):
    user.open_kind("u-groove")
    user.type("key-radius", "3.5 mm")
    user.click("fold-more-")
    user.type("key-title", MARKUP)
    user.answered()
    user.load()
    user.answered()
    assert user.of("key-radius", "value") == "3.5 mm"
    assert MARKUP in user.text("heading")
    assert MARKUP in user.value("document.title")
    assert user.value("[window.broken, document.querySelector('b')]") == [None, None]


def test_saving_over_another_file_asks_first(user, app):
    (other := app.folder / "u-groove.toml").write_text("# someone's work\n")
    user.open_kind("u-groove")
    user.click("save")
    user.wait("$('question').open")
    user.press("Enter")  # the answer that has the focus
    user.wait("!$('question').open")
    assert other.read_text() == "# someone's work\n"
    user.click("save")
    user.click("yes")
    user.wait("$('notice').innerText.includes('Saved')")
    assert tomllib.loads(other.read_text())["kind"] == "u-groove"


def test_a_sweep_of_a_marked_key_is_calibrated_with_the_keyboard_alone(user, app):
    user.open_kind("u-groove")
    user.tab_to("tab-answer")
    for _ in range(3):
        user.press("ArrowRight")
    user.tab_to("mark-radius", backwards=True)
    user.press(" ")
    user.tab_to("to-radius")
    user.overtype("8 mm")
    user.tab_to("run-study")
    user.press("Enter")
    user.wait("$('calibrate')")
    assert user.of("target", "value") == "calibrated_kt_tension"  # not the handbook's low value
    assert "pilkey-groove-tension" in user.text("equation")
    assert "yoke" not in user.text("equation")

    user.tab_to("target")
    user.press("ArrowDown")
    user.tab_to("calibrate")
    user.press("Enter")
    user.wait("$('fit-report')")
    fit = json.loads(next(app.folder.glob("*/*-calibrate/calibration.json")).read_text())
    assert fit["rows_used"] == 5
    assert list(fit["inputs"]) == ["radius"]
    assert fit["target"] == "calibrated_kt_bending"
    assert user.of("target", "value") == "calibrated_kt_bending"


def test_a_lug_goes_from_upload_to_a_converged_stress_by_clicks(user, app, cli):
    user.start_afresh()
    user.drop(LUG)
    hole = user.place_in("part-view", 0.57, 0.54)
    user.click_at(*hole)
    user.click("load")  # of 1 kN along x, spread over the hole
    user.answered()
    user.click_at(*user.place_in("part-view", 0.57, 0.54))
    user.click("watch")
    user.click("face-1")  # it is on the far side, so it is taken from the list
    user.click("hold")
    user.wait("$('roles-1').innerText.includes('held')")
    user.click("save")
    user.wait("$('notice').innerText.includes('Saved')")
    user.click("run")
    user.click("tab-field")
    user.wait("$('peak-1')")

    stored = json.loads(next(app.folder.glob("*/*-run/result.json")).read_text())
    peak = stored["results"]["face_7_stress"]
    assert peak["status"] == "converged"
    on_the_command_line = json.loads(cli("run", app.folder / "lug.toml", "--json").out)
    # The same meshes, so only the iterative solver's tolerance lies between the two.
    assert on_the_command_line["results"]["face_7_stress"]["value"] == pytest.approx(
        peak["value"], rel=1e-6
    )

    # The jump brings the peak to the middle of the room beside the colour bar.
    user.click("peak-1")
    user.of("field-view", "focus()")
    user.press("+")
    user.wait("$('field-view').nextSibling.textContent")
    probed = float(re.match(r"\S+", user.of("field-view", "nextSibling.textContent"))[0])
    assert probed == pytest.approx(peak["value"] / 1e6, rel=0.1)  # within a pixel of it

    user.click("deformed")
    user.wait("$('field-caption').innerText.includes('times as large')")
    user.type("key-loads[1].force", "2 kN")
    assert "stale" in user.answered()
    assert "Stale" in user.text("field-stale")
    user.type("key-loads[1].force", "1000 N")
    assert "stale" not in user.answered()
