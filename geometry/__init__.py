"""Parametric parts that mesh themselves. The names that `geometry` itself offers are public.

Each folder imports only those below it:

    parts/      the shapes, and the checks on their dimensions
    meshing/    from a drawing to a mesh; it knows no part
    cad/        the CAD kernel: its session, drawing in it, and STEP files
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
