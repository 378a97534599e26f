"""A swash-plate piston pump: the losses of its three interfaces, and its efficiency."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from models.pump.machine import Machine, efficiencies
from notchwork.core.kind import Kind
from notchwork.core.notices import Code
from notchwork.core.results import Value
from notchwork.core.sheet import Sheet
from notchwork.inputs.units import express
from notchwork.kinds.pump import keys
from notchwork.kinds.pump.piston import kind as piston
from notchwork.kinds.pump.slipper import kind as slipper
from notchwork.kinds.pump.valve_plate import keys as valve_keys
from notchwork.kinds.pump.valve_plate import kind as valve_plate
from notchwork.plotting.axes import axis_label, panels

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_LOSSES = "leakage", "friction_power"
# Each interface's calculation, and those of its results that the pump repeats beside the losses.
_INTERFACES: dict[str, tuple[Callable[["PumpCase", Sheet], None], tuple[str, ...]]] = {
    "valve": (valve_plate.calculate, ("state", "film", "least_film", "restrictor_bores")),
    "piston": (piston.calculate, ()),
    "slipper": (slipper.calculate, ("state", "film", "least_film", "restrictor_bore")),
}
_EFFICIENCIES = {
    "volumetric_efficiency": "Volumetric efficiency",
    "mechanical_efficiency": "Mechanical efficiency",
    "efficiency": "Overall efficiency",
}
_TOTALS = {name: (label, "") for name, label in _EFFICIENCIES.items()} | {
    "flow": ("Delivered flow", "m^3/s"),
    "torque": ("Shaft torque", "N*m"),
}


class PumpCase(slipper.SlipperCase, piston.PistonCase, valve_keys.ValvePlateCase):
    """The keys of the three interfaces."""


def _enter_interface(case: PumpCase, sheet: Sheet, part: str) -> None:
    """Work an interface out on a sheet of its own, and copy from that."""
    calculate, names = _INTERFACES[part]
    own = Sheet(part, case, sheet.with_fem, lambda text: sheet.solver.progress(f"{part}, {text}"))
    calculate(case, own)
    for name in *names, *_LOSSES:
        for prefix in "", "fem_":
            if value := own.values.get(prefix + name):
                sheet.put(
                    f"{prefix}{part}_{name}",
                    replace(
                        value,
                        label=f"{part.title()}: {value.label[0].lower()}{value.label[1:]}",
                        approximates=value.approximates and f"fem_{part}_{name}",
                    ),
                )
    for notice in own.notices:
        if notice not in sheet.notices:  # those about the fluid are there already
            sheet.warn(notice.code, f"{part}: {notice.text}", stop=notice.stop)
    sheet.exhibits.add_fields_of(own.exhibits)


def _totals(machine: Machine, leakage: float, friction: float) -> dict[str, float]:
    found = dict(zip(_EFFICIENCIES, efficiencies(machine, leakage, friction), strict=True))
    return found | {
        "flow": found["volumetric_efficiency"] * machine.ideal_flow,
        "torque": (machine.ideal_power + friction) / machine.speed,
    }


def _losses(sheet: Sheet, prefix: str) -> list[list[Value]] | None:
    """Each interface's leakage, and its friction power; nothing if one is lacking."""
    found = [[sheet.values.get(f"{prefix}{p}_{name}") for p in _INTERFACES] for name in _LOSSES]
    known = [[v for v in row if v and isinstance(v.value, float)] for row in found]
    return known if known == found else None


def _numbers(losses: list[list[Value]]) -> np.ndarray:
    return np.array([[value.value for value in row] for row in losses], dtype=float)


def _enter_fem_totals(sheet: Sheet, machine: Machine, losses: list[list[Value]]) -> None:
    """The errors of the parts are added with like sign."""
    numbers = _numbers(losses)
    errors = np.array([[value.error for value in row] for row in losses], dtype=float)
    settled = all(value.status == "converged" for row in losses for value in row)
    found = _totals(machine, *numbers.sum(axis=1))
    worse = _totals(machine, *(numbers * (1 + np.nan_to_num(errors))).sum(axis=1))
    for name, (label, unit) in _TOTALS.items():
        error = abs(worse[name] - found[name]) / (found[name] or 1.0)
        sheet.put(
            f"fem_{name}",
            Value(
                float(found[name]),
                unit,
                label,
                None if np.isnan(errors).any() else float(error),
                "converged" if settled else "unsettled",
            ),
        )


def efficiencies_at(case: PumpCase, pressure: float, speed: float) -> tuple[float, float, float]:
    """By the closed forms, with the restrictors that the case gives or sizes for its own point."""
    machine = replace(case.machine(), pressure=pressure, speed=speed)
    plate = replace(valve_keys.build(case), machine=machine)
    valve = valve_plate.losses(case, plate, valve_plate.rest_of(case, plate))
    if not valve:
        return math.nan, math.nan, math.nan
    cycle = replace(piston.build(case), machine=machine).cycle()
    shoe, bore = slipper.build(case)
    shoes = slipper.closed_form(case, replace(shoe, machine=machine), bore)
    leakage, friction = (valve[name] + getattr(cycle, name) + shoes[name] for name in _LOSSES)
    return efficiencies(machine, leakage, friction)


def _curves(case: PumpCase, sheet: Sheet, figure: "Figure", system: str) -> None:
    shares = np.linspace(0.1, 1.5, 29)
    spans = ("pressure", "Pa"), ("speed", "rad/s")
    for axes, (along, unit) in zip(panels(figure, 2), spans, strict=True):
        point = {"pressure": case.pressure, "speed": case.speed}
        rows = [efficiencies_at(case, **point | {along: share * point[along]}) for share in shares]
        own = express(point[along], unit, system)
        for index, (name, label) in enumerate(_EFFICIENCIES.items()):
            axes.plot(shares * own, 100 * np.array(rows)[:, index], f"C{index}", label=label)
            if (by_fem := sheet.values.get(f"fem_{name}")) and isinstance(by_fem.value, float):
                axes.plot(own, 100 * by_fem.value, f"C{index}o", label="FEM" if index == 2 else "")
        axes.set(xlabel=axis_label(along, unit, system), ylabel="efficiency [%]")
        axes.legend(fontsize=8)
    undetermined = sheet.values["valve_state"].value == "undetermined"
    figure.suptitle(
        "Closed forms, with this case's restrictors"
        + ("; the valve plate's film is undetermined, and taken as design_film" * undetermined),
        fontsize=10,
    )


def _breakdown(machine: Machine, sheet: Sheet, figure: "Figure", system: str) -> None:
    axes = figure.add_subplot()
    labels = [f"{part} {loss}" for loss in ("leakage", "friction") for part in _INTERFACES]
    for shift, prefix, label in (-0.2, "", "closed form"), (0.2, "fem_", "FEM"):
        if losses := _losses(sheet, prefix):
            shares = 100 * _numbers(losses) / [[machine.ideal_flow], [machine.ideal_power]]
            bars = axes.barh(np.arange(len(labels)) + shift, shares.ravel(), 0.4, label=label)
            axes.bar_label(bars, fmt="%.2f", padding=2, fontsize=8)
            axes.legend()
    axes.set_yticks(range(len(labels)), labels)
    axes.invert_yaxis()
    axes.margins(x=0.08)
    axes.set(xlabel="loss [% of the ideal power]")


def _calculate(case: PumpCase, sheet: Sheet) -> None:
    machine = case.machine()
    for build in valve_keys.build, piston.build, slipper.build:
        build(case)  # refuses bad input before any FEM runs
    keys.check_fluid(case, sheet)  # here, so that the interfaces do not each repeat it
    sheet.add("displacement", "Swept volume", machine.displacement, "m^3/rad")
    sheet.add("ideal_power", "Power with no loss", machine.ideal_power, "W")
    for part in _INTERFACES:
        _enter_interface(case, sheet, part)
    closed = _losses(sheet, "")
    totals = _totals(machine, *_numbers(closed).sum(axis=1)) if closed else {}
    for name, (label, unit) in _TOTALS.items():
        sheet.add(name, label, totals.get(name), unit, approximates=f"fem_{name}")
    if by_fem := _losses(sheet, "fem_"):
        _enter_fem_totals(sheet, machine, by_fem)
    if any(sheet.values[name].value == 0 for name in ("flow", "fem_flow") if name in sheet.values):
        sheet.warn(
            Code.MODEL_LIMIT,
            "the pump leaks more than it displaces, so it cannot reach this pressure; "
            "raise speed, or lower pressure or clearance",
        )
    sheet.exhibits.add_chart("efficiency", partial(_curves, case, sheet))
    sheet.exhibits.add_chart("losses", partial(_breakdown, machine, sheet))
    sheet.note(
        "Only the three interfaces lose power here. Bearings, seals, churning, the ports and the "
        "fluid's compression are left out, so a real pump is less efficient."
    )


_EXAMPLE = keys.EXAMPLE | valve_keys.EXAMPLE | piston.EXAMPLE | slipper.EXAMPLE
_SUMMARY = "Losses and efficiency of a swash-plate piston pump"
KIND = Kind(
    __name__,
    _SUMMARY,
    PumpCase,
    _calculate,
    _EXAMPLE | {"restrictor": "orifice"},
    main_results=("efficiency", "flow", "torque"),
)
