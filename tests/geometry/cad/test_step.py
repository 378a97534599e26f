import math

import pytest

import geometry
from geometry.cad.session import gmsh_session


def measured(path):
    """The volume [mm³] of the one solid in a file, and the kinds of its faces."""
    with gmsh_session() as gmsh:
        (solid,) = gmsh.model.occ.importShapes(str(path))
        gmsh.model.occ.synchronize()
        kinds = {gmsh.model.getType(*face) for face in gmsh.model.getEntities(2)}
        return gmsh.model.occ.getMass(*solid), kinds


def test_a_half_section_is_written_as_a_round_body_of_exact_surfaces(tmp_path, capfd):
    geometry.ShoulderedBar(0.06, 0.04, 0.004).write_step(tmp_path / "bar.step")
    assert capfd.readouterr().out == ""
    volume, kinds = measured(tmp_path / "bar.step")
    fillet = 2 * math.pi * (16 * 22 - 4 * math.pi * (24 - 16 / (3 * math.pi)))  # by Pappus
    assert volume == pytest.approx(math.pi * (30**2 * 120 + 20**2 * 84) + fillet, rel=1e-9)
    assert kinds == {"Plane", "Cylinder", "Torus"}


def test_a_half_part_is_written_whole(tmp_path):
    part = geometry.Coupling(0.25, 0.07, 0.02, 0.16, 0.04, 0.06)
    part.write_step(tmp_path / "whole.step")
    with gmsh_session() as gmsh:
        part.draw(gmsh)
        half = gmsh.model.occ.getMass(*gmsh.model.getEntities(3)[0]) * 2.5**3
    # The kernel's curves of intersection are approximations, good to about 1e-6.
    assert measured(tmp_path / "whole.step")[0] == pytest.approx(2 * half, rel=1e-5)


def test_a_file_is_not_overwritten(tmp_path):
    (tmp_path / "mine.step").write_text("mine")
    with pytest.raises(FileExistsError):
        geometry.GroovedBar(0.06, 0.04, 0.004).write_step(tmp_path / "mine.step")
    assert (tmp_path / "mine.step").read_text() == "mine"
