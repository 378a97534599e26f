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
        ("1/4-21", "20, 28"),
        ("2 UNF", "4.5"),
        ("8", "such as"),
    ],
)
def test_unknown_threads(name, message):
    with pytest.raises(ValueError, match=message):
        thread(name)


def test_the_profile_has_isos_constants_and_the_papers_insert():
    m8 = thread("M8")
    found = [
        (0.008 - d) / m8.pitch for d in (m8.pitch_diameter, m8.minor_diameter, m8.root_diameter)
    ]
    assert found == pytest.approx([0.649519, 1.082532, 1.226869], abs=1e-6)
    assert m8.for_insert().diameter == pytest.approx(9.624e-3, abs=5e-7)
