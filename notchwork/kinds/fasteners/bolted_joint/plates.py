"""The keys of one clamped plate, and the names of materials."""

import re
from typing import Annotated, Self

from pydantic import AfterValidator, model_validator

from models import laminate
from models.fasteners.plate_materials import MATERIALS, PlateMaterial
from models.materials import STEEL
from notchwork.core.schema import Length, Modulus, Quantity, Stress, Table, key
from notchwork.inputs.errors import InputError, suggestion
from notchwork.inputs.words import as_listed
from notchwork.kinds.fasteners.tapped_part import Ply

Expansion = Annotated[float, Quantity("1/K", "11.5e-6 /K", -1e-5, 3e-4)]


def _known_material(name: str) -> str:
    by_letters = {re.sub("[ -]", "", known).casefold(): known for known in MATERIALS}
    typed = re.sub("^en-|[ _-]", "", as_listed(name, MATERIALS).casefold())
    if typed not in by_letters:
        raise InputError(f"{suggestion(name, MATERIALS)}; or leave it out, and give the constants")
    return by_letters[typed]


MaterialName = Annotated[str, AfterValidator(_known_material)]


def with_modulus(material: PlateMaterial, modulus: float | None) -> PlateMaterial:
    """A `material` whose Young's modulus along the bolt is changed to `modulus` [Pa], if given."""
    if modulus is None:
        return material
    return material._replace(constants=material.constants.scaled(modulus / material.constants.e3))


class Plate(Table):
    """One clamped plate. Its own constants take the place of those of its material."""

    thickness: Length = key("Thickness of the plate", sample="15 mm")
    material: MaterialName | None = key(
        'Material, such as "S355J0", "GJL-250", "aluminium" or "cfrp-plain-weave"',
        None,
        sample="S355J0",
    )
    youngs_modulus: Modulus | None = key("Young's modulus through the thickness (EP)", None)
    ply: Ply | None = key("Elastic constants of one ply, if the plate is a laminate", None)
    limit_pressure: Stress | None = key(
        "Pressure that the plate bears under a head, nut or washer (pG)", None, sample="760 MPa"
    )
    expansion: Expansion | None = key("Thermal expansion through the thickness", None)

    @model_validator(mode="after")
    def _has_one_stiffness(self) -> Self:
        if not (self.material or self.youngs_modulus or self.ply):
            raise InputError('give its material, as in material = "steel", or its youngs_modulus')
        if self.ply and (self.material or self.youngs_modulus):
            raise InputError("ply gives the stiffness, so remove material and youngs_modulus")
        return self

    @property
    def properties(self) -> PlateMaterial:
        """What is known of the plate's material."""
        if self.ply:
            constants = laminate.round_average(laminate.Constants(**vars(self.ply)))
            known = PlateMaterial(constants, is_laminate=True)
        elif self.material:
            known = MATERIALS[self.material]
        else:
            known = PlateMaterial(laminate.isotropic(STEEL.modulus, STEEL.poissons_ratio))
        return with_modulus(known, self.youngs_modulus)._replace(
            limit_pressure=self.limit_pressure or known.limit_pressure,
            expansion=known.expansion if self.expansion is None else self.expansion,
        )
