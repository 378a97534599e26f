import json

import numpy as np
import openpyxl
import pytest
from scipy import stats
from shapes import ROOT

import notchwork
from notchwork.fitting import regression

YOKE = ROOT / "examples/spindle-yoke.toml"
# Synthetic: stress = 2000 D^-1.2 r^-0.35, with a scatter of up to 2 %.
SIZES = [(d, r) for d in (20.5, 40, 62.5, 90) for r in (0.5, 1.25, 4)]
ROWS = [
    (d, r, round(2000 * d**-1.2 * r**-0.35 * (1 + 0.02 * np.sin(i)), 4))
    for i, (d, r) in enumerate(SIZES)
]
CLEAN = "D,r,stress\n" + "".join(f"{d},{r},{s}\n" for d, r, s in ROWS)
GERMAN = CLEAN.replace(",", ";").replace(".", ",")


@pytest.fixture
def fit(tmp_path):
    def call(text, encoding="utf-8", target="stress", inputs="D,r", **options):
        (tmp_path / "table.csv").write_bytes(text.encode(encoding))
        return notchwork.calibrate(tmp_path / "table.csv", target, inputs, **options)

    return call


def test_one_input_equals_scipys_regression(fit):
    d, _, stress = np.log(ROWS).T
    line, found = stats.linregress(d, stress), fit(CLEAN, inputs="D")
    margin = stats.t.ppf(0.975, len(d) - 2)
    exponent, factor = found.coefficients["D"], found.coefficients["C"]
    assert [exponent.value, exponent.high] == pytest.approx(
        [line.slope, line.slope + margin * line.stderr]
    )
    assert factor.low == pytest.approx(np.exp(line.intercept - margin * line.intercept_stderr))

    # Leaving a row out divides its residual by one minus its leverage.
    residuals = line.intercept + line.slope * d - stress
    leverage = 1 / len(d) + (d - d.mean()) ** 2 / np.sum((d - d.mean()) ** 2)
    errors = np.expm1(residuals / (1 - leverage))
    assert found.fit.largest == pytest.approx(np.abs(np.expm1(residuals)).max())
    assert found.cross_validated.rms == pytest.approx(np.sqrt(np.mean(errors**2)))
    assert found.worst_underprediction == pytest.approx(-errors.min())
    assert found.conservative_factor == pytest.approx(1 / (1 + errors.min()))


def test_intervals_cover_the_truth_at_their_rate():
    generator, x, truth = np.random.default_rng(0), np.geomspace(0.3, 6, 7), np.array([5.0, -0.6])

    def model(values):
        return np.log(1 + values[0] * x ** values[1])

    hits = []
    for _ in range(300):
        observed = np.exp(model(truth) + generator.normal(0, 0.03, len(x)))
        found = regression.fit(model, np.array([4.0, -0.5]), ["a", "b"], observed)
        hits.append(np.abs(found.values - truth) <= found.margins)
    assert np.mean(hits, axis=0) == pytest.approx(0.95, abs=0.038)  # three standard deviations


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (GERMAN, "utf-8"),
        (CLEAN, "utf-8-sig"),
        (CLEAN.replace(",", "\t").replace("\n", "\r\n"), "utf-16"),
        ("ひずみゲージ試験\n\n" + CLEAN.replace("stress", "stress (N/mm2),備考"), "cp932"),
        ("Prüfung; März\n" + GERMAN.replace("stress", "stress [N/mm²]"), "cp1252"),
        ("sep=;\n" + GERMAN, "utf-8"),
        (CLEAN.replace("\n", "\n,,\n\n"), "utf-8"),
        (CLEAN.replace("D,r,", "D [mm], r (mm) ,"), "utf-8"),
        (CLEAN.replace("stress\n", "stress\nmm,mm,MPa\n"), "utf-8"),
        (CLEAN.replace("D,r,stress", "d,R,STRESS"), "utf-8"),
        (CLEAN + "Total,100,5\n", "utf-8"),
    ],
    ids=range(11),
)
def test_tables_as_people_save_them(fit, text, encoding):
    assert fit(text, encoding).coefficients == fit(CLEAN).coefficients


def test_xlsx_on_a_later_sheet(fit, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    sheet = book.create_sheet()
    for row in [["Gauge test"], [], ["D", "r", "stress"], *ROWS]:
        sheet.append(row)
    book.save(tmp_path / "test.xlsx")
    assert (
        notchwork.calibrate(tmp_path / "test.xlsx", "stress", ["D", "r"]).coefficients
        == fit(CLEAN).coefficients
    )


def test_bad_rows_are_left_out_and_counted(fit):
    text = CLEAN.replace("\n", ",ok\n").replace("stress,ok", "stress,status")
    found = fit(text + "5,5,999,not converged\n6,6,,failed\n7,7,,ok\n")
    assert found.coefficients == fit(CLEAN).coefficients
    assert sum(found.rows_left_out.values()) == 3


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("D,r,stress\n1,2,3\n2,3,4\n3,5,5\n", "too few rows"),
        ("D,r,stress\n1,2,3\n2,4,4\n3,6,5\n4,8,7\n", "cannot separate C and D and r"),
        ("D,r,stress\n1,2,3\n2,2,4\n3,2,5\n4,2,7\n", "cannot separate C and r"),
        ("D,r,stress\n1,1,3\n2,1,4\n3,1,5\n4,1,7\n", "cannot determine r"),
        (CLEAN + "5,x,3\n", "line 14: r is 'x'"),
        (CLEAN + "5,0,3\n", "line 14: r is 0"),
        (CLEAN + "5,2,5,3\n", "line 14 has 4 cells"),
        ('D,r,stress\n"1,500",2,3\n', "ambiguous"),
        ("D;r;stress\n1.500;2;3\n", "--decimal"),
        (CLEAN.replace("stress", "stres"), "did you mean 'stres'"),
        (CLEAN.replace("stress", "stress,stress"), "2 columns named 'stress'"),
        ("", "is empty"),
    ],
    ids=range(12),
)
def test_unusable_tables_are_explained(fit, text, message):
    with pytest.raises(notchwork.InputError, match=message):
        fit(text)


def test_weak_data_is_warned_of(fit):
    warnings = fit("D,r,stress\n1,2,3\n2,4.1,4\n3,6,5\n4,8.1,7\n").warnings
    assert "hardly separate D and r" in warnings[0]
    assert "too few rows" in warnings[1]
    assert not fit(CLEAN).warnings


def gauge_table(path):
    """Synthetic: Eq. 3 with 600 and 2.0 in place of 680 and 2.29, in old units."""
    rows = [(250, bore, 4, 600 * (bore / 250) ** 2 * 4e6 / 250**3) for bore in range(110, 140, 5)]
    lines = ["D [mm],Ds [mm],T [tf·m],peak [kgf/mm²]", *(",".join(map(str, row)) for row in rows)]
    path.write_text("\n".join(lines), encoding="utf-8")
    return (
        "calibrate",
        path,
        "--target",
        "peak",
        "--inputs",
        "D,Ds,T",
        "--equation",
        "yoke-original",
    )


def test_a_named_equation_with_chosen_coefficients(cli, tmp_path):
    command = gauge_table(tmp_path / "gauges.csv")
    found = json.loads(cli(*command, "--json").out)["coefficients"]
    assert [found[name]["value"] for name in ("factor", "exponent")] == pytest.approx([600, 2])
    assert found["factor"]["published"] == 680
    held = json.loads(cli(*command, "--json", "--free", "factor").out)["coefficients"]["exponent"]
    assert (held["value"], held["free"]) == (2.29, False)
    assert "did you mean 'factor'" in cli(*command, "--free", "factr").err


def test_a_case_uses_a_calibration_and_warns_outside_its_range(cli, tmp_path):
    assert (
        "published coefficients"
        in cli(*gauge_table(tmp_path / "g.csv"), "--out", tmp_path / "fit").out
    )
    assert (tmp_path / "fit/parity.png").exists()
    case = tmp_path / "case.toml"
    case.write_text(YOKE.read_text() + 'calibration = "fit/calibration.json"\n')

    def run(**overrides):
        result = notchwork.run(case, fem=False, overrides=overrides)
        return result, " ".join(w for w in result.warnings if "(empirical_stress)" in w)

    result, warnings = run(outer_diameter="1 m", bore_diameter="500 mm", groove_radius="4 mm")
    assert result.number("empirical_stress") == pytest.approx(150 * 39226.6)
    assert not warnings
    assert "is 0.6, but calibration.json holds for 0.44 to 0.54" in run(bore_diameter="150 mm")[1]
    assert "groove_radius" in run(groove_radius="7 mm")[1]  # the tests did not vary it


def test_a_power_law_from_a_sweep_serves_a_case(tmp_path):
    span = {"from": "110 mm", "to": "135 mm", "steps": 5}
    study = {"case": str(YOKE), "fem": False, "vary": {"bore_diameter": span}}
    done = notchwork.sweep(study, tmp_path, units="US")
    found = notchwork.calibrate(done.table, "empirical_stress", "bore_diameter")
    assert found.coefficients["bore_diameter"].value == pytest.approx(2.29)
    found.save(tmp_path)
    keys = {"calibration": tmp_path / "calibration.json", "bore_diameter": "120 mm"}
    result = notchwork.run(YOKE, fem=False, overrides=keys)
    assert result.number("calibrated_empirical_stress") == pytest.approx(
        result.number("empirical_stress")
    )
    (warning,) = result.warnings  # the fit covers this bore, but the paper's tests did not
    assert "(empirical_stress) is extrapolated" in warning
    other = notchwork.run(YOKE, fem=False, overrides=keys | {"torque": "1 tf*m", "design": "new"})
    assert all(
        text in " ".join(other.warnings) for text in ("torque in N·m is 9807", "design is new")
    )
    with pytest.raises(notchwork.InputError, match="made for spindle-yoke"):
        notchwork.run(
            ROOT / "examples/u-groove.toml",
            fem=False,
            overrides={"calibration": keys["calibration"]},
        )


@pytest.mark.parametrize(
    ("text", "message"), [("{}", "not a calibration"), ('{"format": 9}', "has format 9")]
)
def test_a_bad_calibration_file_is_named(tmp_path, text, message):
    (tmp_path / "c.json").write_text(text)
    with pytest.raises(notchwork.InputError, match=message):
        notchwork.run(YOKE, fem=False, overrides={"calibration": tmp_path / "c.json"})
