"""Writes the STEP file of the kind `solid`'s example again."""

from pathlib import Path

from geometry.cad.session import Gmsh
from geometry.cad.sketch import Arc, Drawing, outline
from geometry.cad.step import step_content
from geometry.parts.part import Part
from notchwork.kinds.solid.files import EXAMPLE_PART, located


class Bracket(Part):
    """An angle of 100 × 60 × 30 mm with an inner fillet, and a hole for a pin in its arm."""

    main_size = 0.1

    def draw(self, gmsh: Gmsh) -> Drawing:
        occ = gmsh.model.occ
        fillet = Arc((20, 22), (26, 22))
        side = outline(gmsh, [(0, 0), (100, 0), (100, 16), (26, 16), fillet, (20, 60), (0, 60)])
        body = [entity for entity in occ.extrude([side], 0, 0, 30) if entity[0] == 3]
        occ.cut(body, [(3, occ.addCylinder(84, -1, 15, 0, 18, 0, 6))])
        return Drawing({}, 10)


if __name__ == "__main__":
    located(Path(EXAMPLE_PART)).write_bytes(step_content(Bracket()))
