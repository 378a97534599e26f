"""How the teeth share the load: by Yamamoto's theory, and as a table and a plot."""

from functools import partial

from models import laminate
from models.fasteners import sharing
from notchwork.core.listings import Column
from notchwork.core.sheet import Sheet
from notchwork.kinds.fasteners.tapped_hole import plots
from notchwork.kinds.fasteners.tapped_hole.keys import TappedHoleCase

_HEADINGS = {"tooth_shares": "FEM", "classical_shares": "Yamamoto's theory"}


def enter_classical_shares(
    case: TappedHoleCase, sheet: Sheet, constants: laminate.Constants
) -> None:
    """Enter Yamamoto's shares, for a tapped part with these elastic `constants`."""
    teeth = case.screw.teeth(case.engagement)
    sheet.add(
        "classical_shares",
        "Share of the load on each tooth, by Yamamoto's theory",
        sharing.plate_shares(
            case.screw, teeth, case.bolt_modulus, constants, case.bearing_diameter
        ),
        approximates="tooth_shares",
    )


def show_shares(sheet: Sheet) -> None:
    """Add a table and a plot of the shares that are on the `sheet`."""
    columns = [
        Column(heading, shares)
        for name, heading in _HEADINGS.items()
        if name in sheet.values and isinstance(shares := sheet.values[name].value, tuple)
    ]
    if not columns:  # for extreme moduli, the theory has no finite value
        return
    numbers = Column("Tooth", [str(place + 1) for place in range(len(columns[0].cells))])
    sheet.exhibits.add_table(
        "Share of the load on each tooth, from the loaded face on",
        [numbers, *columns],
        covers=_HEADINGS,
    )
    sheet.exhibits.add_chart("tooth_shares", partial(plots.shares, sheet.values))
