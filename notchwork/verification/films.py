"""The thin-film solver against exact solutions of the Reynolds equation."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

import fem
from geometry.parts.films import PistonGap
from notchwork.core.references import Comparison, Suite
from notchwork.kinds.running import run

_ALLOWED_GAP = 0.005  # half of the default tolerance

# The gap round a piston, unrolled, which serves as an annulus and as a slider.
_RADIUS = 0.01  # m
_LENGTH = 0.03  # m
_WIDTH = math.tau * _RADIUS
_FILM = 20e-6  # m
_VISCOSITY = 0.03  # Pa·s
_SEAM = "seam", "seam_again"


def _pad() -> Iterator[Comparison]:
    keys = {"outer_radius": "50 mm", "pocket_radius": "28.5 mm", "film_thickness": "30 um"}
    fluid = {"pocket_pressure": "12.72 MPa", "viscosity": "0.08 Pa*s"}
    result = run({"kind": "hydrostatic-pad", **keys, **fluid})
    logarithm = math.log(50 / 28.5)
    load = math.pi * 12.72e6 * (0.05**2 - 0.0285**2) / (2 * logarithm)
    flow = math.pi * 12.72e6 * 30e-6**3 / (6 * 0.08 * logarithm)
    yield Comparison("Circular pad, load", load, result.number("fem_load"), _ALLOWED_GAP, "N")
    yield Comparison("Circular pad, flow", flow, result.number("fem_flow"), _ALLOWED_GAP, "m³/s")


def _annulus(mesh: "fem.Mesh") -> Iterator[Comparison]:
    """The flow through an eccentric annulus, which is 1 + 1.5 ε² times a concentric one's."""
    for offset in 0.5, 0.95:

        def thickness(points: np.ndarray, offset: float = offset) -> np.ndarray:
            return np.asarray(_FILM * (1 - offset * np.sin(points[:, 0] / _RADIUS + 1)))

        film = fem.Film(thickness, _VISCOSITY, {"mouth": 0.0, "end": 1e7}, periodic=_SEAM)
        flows = fem.solve_film(mesh, film).flows
        exact = _WIDTH * _FILM**3 * 1e7 * (1 + 1.5 * offset**2) / (12 * _VISCOSITY * _LENGTH)
        yield Comparison(
            f"Annulus, ε = {offset}, flow in", exact, flows["end"], _ALLOWED_GAP, "m³/s"
        )
        yield Comparison(
            f"Annulus, ε = {offset}, flow out", exact, -flows["mouth"], _ALLOWED_GAP, "m³/s"
        )


def _slider(mesh: "fem.Mesh") -> Iterator[Comparison]:
    """An inclined slider and a squeezed plate, which the periodic seam makes infinitely wide."""
    speed = 5.0  # m/s
    rise = 1.2  # the inlet's film over the outlet's, less 1
    ends = {"mouth": 0.0, "end": 0.0}
    film = fem.Film(
        lambda points: _FILM * (1 + rise * (1 - points[:, 1] / _LENGTH)),
        _VISCOSITY,
        ends,
        sliding=(0, speed),
        periodic=_SEAM,
    )
    found = fem.solve_film(mesh, film)
    shear = _VISCOSITY * speed * _WIDTH * _LENGTH / _FILM
    logarithm = math.log(1 + rise)
    load = 6 * shear * _LENGTH / (_FILM * rise**2) * (logarithm - 2 * rise / (2 + rise))
    friction = shear * (4 * logarithm / rise - 6 / (2 + rise))
    flow = speed * _WIDTH * _FILM * (1 + rise) / (2 + rise)
    yield Comparison("Long slider, load", load, found.load, _ALLOWED_GAP, "N")
    yield Comparison("Long slider, friction", friction, found.friction[1], _ALLOWED_GAP, "N")
    yield Comparison("Long slider, flow in", flow, found.flows["mouth"], _ALLOWED_GAP, "m³/s")
    yield Comparison("Long slider, flow out", flow, -found.flows["end"], _ALLOWED_GAP, "m³/s")
    found = fem.solve_film(mesh, fem.Film(_FILM, _VISCOSITY, ends, squeeze=-1e-4, periodic=_SEAM))
    load = _VISCOSITY * 1e-4 * _WIDTH * (_LENGTH / _FILM) ** 3
    yield Comparison("Long squeezed plate, load", load, found.load, _ALLOWED_GAP, "N")


def _starved_slider() -> Iterator[Comparison]:
    """A long slider whose film widens and narrows again, so that it ruptures and forms anew.

    The film is h₀ (1 + 4 s (1 − s)) at the share s of the length. Both ends are at 0 Pa. A full
    film has dp/dy = 6 μ U (h − h*)/h³, where U h*/2 is the flow over the width. That flow is the
    same before and behind the cavity. The film ruptures where h = h*, and forms again where the
    pressure, followed back from the outlet, has fallen to the cavitation pressure.
    """
    from scipy.integrate import quad
    from scipy.optimize import brentq

    speed, cavitation = 5.0, -1e5  # m/s, Pa
    radius = 0.0005  # m; a narrow strip has short elements
    width = math.tau * radius

    def thickness(y: Any) -> Any:
        return _FILM * (1 + 4 * y / _LENGTH * (1 - y / _LENGTH))

    def slope(y: float, rupture: float) -> float:
        return float(
            6 * _VISCOSITY * speed * (thickness(y) - thickness(rupture)) / thickness(y) ** 3
        )

    def rise(start: float, end: float, rupture: float) -> float:
        return float(quad(slope, start, end, (rupture,))[0])

    rupture = brentq(lambda y: rise(0, y, y) - cavitation, 0, _LENGTH / 2)
    formed = brentq(lambda y: rise(y, _LENGTH, rupture) + cavitation, rupture, _LENGTH - rupture)
    full = (0, rupture), (formed, _LENGTH)
    load = -width * sum(quad(lambda y: y * slope(y, rupture), *ends)[0] for ends in full)
    flow = width * speed * thickness(rupture) / 2

    def shear(y: float) -> float:
        couette = _VISCOSITY * speed / thickness(y)
        if rupture < y < formed:
            return float(couette * thickness(rupture) / thickness(y))
        return float(couette + thickness(y) / 2 * slope(y, rupture))

    friction = width * quad(shear, 0, _LENGTH, points=(rupture, formed))[0]
    film = fem.Film(
        lambda points: thickness(points[:, 1]),
        _VISCOSITY,
        {"mouth": 0.0, "end": 0.0},
        sliding=(0, speed),
        periodic=_SEAM,
        cavitation_pressure=cavitation,
    )
    found = fem.solve_film(fem.Mesh.from_meshio(PistonGap(radius, _LENGTH).mesh()), film)
    for name, exact, ours, unit in [
        ("load", load, found.load, "N"),
        ("friction", friction, found.friction[1], "N"),
        ("flow in", flow, found.flows["mouth"], "m³/s"),
        ("flow out", flow, -found.flows["end"], "m³/s"),
    ]:
        yield Comparison(f"Cavitating slider, {name}", exact, ours, _ALLOWED_GAP, unit)


def _comparisons() -> Iterator[Comparison]:
    yield from _pad()
    mesh = fem.Mesh.from_meshio(PistonGap(_RADIUS, _LENGTH).mesh(0.5))
    yield from _annulus(mesh)
    yield from _slider(mesh)
    yield from _starved_slider()


SUITES = [Suite("thin-film", "Exact solutions of the Reynolds equation", _comparisons)]
