"""The keys of the kind `solid`."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, model_validator

from models.materials import STEEL
from notchwork.core.schema import File, MeshedCase, Modulus, Quantity, Stress, assumed, key
from notchwork.inputs.errors import InputError, suggestion
from notchwork.kinds.solid.entries import Load, Range, Support, Watch
from notchwork.kinds.solid.files import EXAMPLE_PART, located, require_format
from notchwork.kinds.solid.length_units import LengthUnit
from notchwork.kinds.solid.materials import (
    Body,
    Density,
    Orthotropic,
    PoissonsRatio,
    ThermalExpansion,
    as_body_tables,
)

_MOST_ENTRIES = 50  # in each list
_MOST_LOAD_CASES = 20
_ISOTROPIC = "youngs_modulus", "poissons_ratio"


def _with_example_part(name: object) -> object:
    return located(Path(EXAMPLE_PART)) if name == EXAMPLE_PART else name


class SolidCase(MeshedCase):
    """The keys of a user's own part."""

    youngs_modulus: Modulus | None = assumed("Young's modulus", "steel", lambda _: STEEL.modulus)
    poissons_ratio: PoissonsRatio | None = assumed(
        "Poisson's ratio", "steel", lambda _: STEEL.poissons_ratio
    )
    file: Annotated[File, BeforeValidator(_with_example_part)] = key(
        "STEP file or mesh (.msh, .inp, .vtu); `notchwork faces FILE` numbers its faces",
        sample="part.step",
    )
    length_unit: LengthUnit | None = key(
        "Unit of the file's lengths; a mesh needs it, and a STEP file must agree", None, sample="mm"
    )
    bodies: Annotated[tuple[Body, ...], BeforeValidator(as_body_tables)] = key(
        "Bodies to use, if the file has several; those that touch are bonded", (), sample=[1, 2]
    )
    supports: tuple[Support, ...] = key("Where the part is held; none if its loads balance", ())
    loads: tuple[Load, ...] = key("Pressures, forces, moments, pins, weight, rotation and heat")
    watch: tuple[Watch, ...] = key(
        "Faces whose peak stress is converged; by default the whole part", ()
    )
    ranges: tuple[Range, ...] = key("Pairs of load cases whose stress range is wanted", ())
    measure: Literal["principal", "von_mises"] = key(
        'Stress whose peaks are sought: the largest "principal" one, or "von_mises"', "principal"
    )
    allowable_stress: Stress | None = key(
        "Highest stress that the part may have anywhere, notches included", None, sample="235 MPa"
    )
    max_meshing_time: Annotated[float, Quantity("s", "5 min", 1, 1e6)] | None = key(
        "Most processor time for one mesh of a STEP file; by default it follows the part", None
    )
    density: Density | None = key("Density, for weight and rotation", None)
    thermal_expansion: ThermalExpansion | None = key(
        "Coefficient of thermal expansion; or three, along x, y and z", None, sample="12e-6 1/K"
    )
    orthotropic: Orthotropic | None = key(
        "Elastic constants along x, y and z, in place of youngs_modulus and poissons_ratio", None
    )

    @property
    def load_cases(self) -> list[str]:
        """The names of the load cases, in the order in which the loads give them. Often none."""
        return list(dict.fromkeys(name for load in self.loads for name in load.cases))

    @property
    def materials(self) -> list[Body]:
        """Each body, completed with the case's keys. Number 0 stands for the whole part."""
        shared = {name: getattr(self, name) for name in Body.model_fields if name != "number"}
        complete = []
        for body in self.bodies or [Body.model_construct(number=0)]:
            keys = shared | {name: own for name, own in vars(body).items() if own is not None}
            if body.youngs_modulus:
                keys["orthotropic"] = None
            complete.append(body.model_copy(update=keys))
        return complete

    @model_validator(mode="before")
    @classmethod
    def _assume_no_idle_steel(cls, given: Any) -> Any:
        """Give no value to the constants that no body takes, so that none is listed as assumed."""
        if not isinstance(given, dict):
            return given
        bodies = given.get("bodies")
        if not isinstance(bodies, list | tuple) or not bodies:
            bodies = [{}]
        tables = [body if isinstance(body, Mapping) else {} for body in bodies]

        def takes(body: Mapping[str, Any], name: str) -> bool:
            is_isotropic = "youngs_modulus" in body or not given.get("orthotropic")
            return is_isotropic and not body.get("orthotropic") and body.get(name) is None

        idle = [name for name in _ISOTROPIC if not any(takes(body, name) for body in tables)]
        return dict.fromkeys(idle) | given

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        require_format(self.file, self.length_unit)
        if not self.loads:
            raise InputError('loads is empty; add one such as { faces = [2], pressure = "5 MPa" }')
        for name in "bodies", "supports", "loads", "watch", "ranges":
            if (count := len(getattr(self, name))) > _MOST_ENTRIES:
                raise InputError(
                    f"{name} has {count} entries, above the limit of {_MOST_ENTRIES}; join some"
                )
        _require_distinct("watch has the name", [watch.name for watch in self.watch], "rename one")
        _require_distinct("bodies has the number", [b.number for b in self.bodies], "remove one")
        self._require_load_cases()
        self._require_one_elasticity()
        self._require_material_keys()
        return self

    def _require_load_cases(self) -> None:
        cases = self.load_cases
        if len(cases) > _MOST_LOAD_CASES:
            raise InputError(
                f"loads name {len(cases)} load cases, above the limit of {_MOST_LOAD_CASES}; "
                "move some to another file"
            )
        names = [*cases, *(pair.name for pair in self.ranges)]
        _require_distinct("the load cases and ranges have the name", names, "rename the range")
        for index, pair in enumerate(self.ranges, 1):
            for name in pair.between:
                if name not in cases:
                    remedy = f'give some loads cases = ["{name}"]'
                    raise InputError(
                        f"ranges[{index}].between has {name!r}, which is no load case; "
                        + (suggestion(name, cases) if cases else remedy)
                    )
            first, second = pair.between
            if all((first in load.cases) == (second in load.cases) for load in self.loads):
                raise InputError(
                    f"ranges[{index}] lies between {first} and {second}, which have the same "
                    "loads; give one of them a load of its own"
                )

    def _require_one_elasticity(self) -> None:
        tables: dict[str, Body | SolidCase] = {"the case": self}
        tables |= {f"bodies[{index}]": body for index, body in enumerate(self.bodies, 1)}
        for where, table in tables.items():
            for name in _ISOTROPIC:
                is_given = name in table.model_fields_set and getattr(table, name) is not None
                if table.orthotropic and is_given:
                    raise InputError(f"{where} has both orthotropic and {name}; remove one")

    def _require_material_keys(self) -> None:
        """Refuse a body that lacks a key which its loads or checks need."""
        elastic = {
            "youngs_modulus": ("it is isotropic", '"206 GPa"'),
            "poissons_ratio": ("it is isotropic", "0.3"),
        }
        needs = {}
        for index, load in enumerate(self.loads, 1):
            if load.needs_density:
                needs["density"] = f"loads[{index}] acts on the mass", '"7850 kg/m^3"'
            if load.temperature_change is not None:
                needs["thermal_expansion"] = f"loads[{index}] is a temperature", '"12e-6 1/K"'
        if any(body.allowable_stress for body in self.bodies):
            needs["allowable_stress"] = "one body is checked, and so all must be", '"235 MPa"'
        for body in self.materials:
            for name, (reason, sample) in (needs if body.orthotropic else elastic | needs).items():
                if getattr(body, name) is None:
                    whose = f" for body {body.number}" if self.bodies else ""
                    raise InputError(
                        f"{name} is missing{whose}, but {reason}; add it, as in {name} = {sample}"
                    )


def _require_distinct(subject: str, values: Sequence[object], remedy: str) -> None:
    for value in values:
        if values.count(value) > 1:
            raise InputError(f"{subject} {value!r} twice; {remedy}")


EXAMPLE = {
    "file": EXAMPLE_PART,
    "length_unit": "mm",
    "supports": [{"faces": [1], "hold": "xyz"}],
    "loads": [{"faces": [8], "force": ["0 N", "-2 kN", "0 N"]}],
    "watch": [{"name": "fillet", "faces": [10]}],
    "allowable_stress": "235 MPa",
}
