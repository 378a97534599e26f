import pytest

from models.fasteners.threads import thread


@pytest.mark.parametrize(
    ("name", "diameter", "pitch"),
    [
        ("m 8 x 1,25", 8, 1.25),
        ("M3", 3, 0.5),
        ("M64×4", 64, 4),
        ("#10-32", 4.826, 25.4 / 32),
        ('1/2" UNC', 12.7, 25.4 / 13),
        ("1-1/8-12 UNF", 28.575, 25.4 / 12),
        ("1-8", 25.4, 3.175),
        ("M8x1.25-6H", 8, 1.25),
        ("m8-6h", 8, 1.25),
        ("M8-1.25", 8, 1.25),
        ("M8-1", 8, 1),
        ("M8 x 1 - 5H6H/4g6g", 8, 1),
        ("M2.5", 2.5, 0.45),
        ("M1,6", 1.6, 0.35),
        ("1/4-20 UNC-2B", 6.35, 1.27),
        ("1/4-20unc 2a/2b", 6.35, 1.27),
        ("10-32", 4.826, 25.4 / 32),
        ("No. 6-32 UNC", 3.5052, 25.4 / 32),
        ("2-56", 2.1844, 25.4 / 56),
        ("2-4.5", 50.8, 25.4 / 4.5),
        ("1 UNC", 25.4, 3.175),
        (".250-20", 6.35, 1.27),
        ("0.313-18", 7.9375, 25.4 / 18),
        (".190-32 UNF-3A", 4.826, 25.4 / 32),
        ("5/8-11 NC", 15.875, 25.4 / 11),
        ("1/2 UNEF", 12.7, 25.4 / 28),
    ],
)
def test_designations(name, diameter, pitch):
    found = thread(name)
    assert (found.diameter, found.pitch) == pytest.approx((diameter / 1e3, pitch / 1e3))
    assert thread(found.name) == found


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("M9", "use one of"),
        ("M8x2", "pitches 1.25"),
        ("1/4-21", r"20 \(UNC\), 28"),
        ("2-4.5 UNF", "4.5"),
        ("M8x30", "length"),
        ("M8-6X", "tolerance class"),
        ("M8-9H", "tolerance class"),
        ("1/4-20-4A", "1A, 2A or 3A"),
        (".260-20", "such as"),
        ("8", "such as"),
    ],
)
def test_unknown_threads(name, message):
    with pytest.raises(ValueError, match=message):
        thread(name)


@pytest.mark.parametrize(
    ("name", "classes"),
    [
        ("M8", ("", "")),
        ("M8-6G", ("6G", "")),
        ("M8-6g", ("", "6g")),
        ("M8-6h", ("", "6h")),
        ("m8-6h", ("6H", "")),
        ("M8-7H/8G", ("7H", "8g")),
        ("M8-6g/6H", ("6H", "6g")),
        ("1/4-20 UNC-3A/2B", ("2B", "3A")),
    ],
)
def test_tolerance_classes_are_kept(name, classes):
    assert (thread(name).hole_class, thread(name).bolt_class) == classes


def test_the_profile_has_isos_constants_and_the_papers_insert():
    m8 = thread("M8")
    found = [
        (0.008 - d) / m8.pitch for d in (m8.pitch_diameter, m8.minor_diameter, m8.root_diameter)
    ]
    assert found == pytest.approx([0.649519, 1.082532, 1.226869], abs=1e-6)
    assert m8.for_insert().diameter == pytest.approx(9.624e-3, abs=5e-7)
