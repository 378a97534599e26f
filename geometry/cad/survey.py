"""The child process of `step.survey`, which measures the STEP file named in its argument.

Its last line on standard error lists the bodies, the faces and the longest side [mm] as JSON.
"""

import json
import sys

from geometry.cad.session import gmsh_session

if __name__ == "__main__":
    with gmsh_session() as gmsh:
        gmsh.option.setString("Geometry.OCCTargetUnit", "MM")
        gmsh.model.occ.importShapes(sys.argv[1], format="step")
        gmsh.model.occ.synchronize()
        bodies, faces = (len(gmsh.model.getEntities(dimension)) for dimension in (3, 2))
        box = gmsh.model.getBoundingBox(-1, -1) if bodies else [0.0] * 6
    size = max(high - low for low, high in zip(box[:3], box[3:], strict=True))
    sys.stderr.write(f"\n{json.dumps([bodies, faces, size])}")
