"""Quantities with units at the edge, floats in SI inside."""

from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any

from pydantic import GetCoreSchemaHandler
from pydantic_core import core_schema


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


@dataclass(frozen=True)
class Unit:
    """Marks a float field as a quantity: `Annotated[float, Unit(...)]`."""

    si: str
    kind: str  # as an error names it: "a torque per angle"
    example: str  # as a user would write one: "80 N*m/rad"
    usual: tuple[float, float] | None = None  # in SI; far outside it, the unit is suspect

    def to_si(self, value: object) -> float:
        """A number in SI from a string with a unit or from a bare number."""
        if isinstance(value, int | float):
            return float(value)
        return float(_registry().Quantity(value).to(self.si).magnitude)

    def __get_pydantic_core_schema__(
        self, source: Any, handler: GetCoreSchemaHandler
    ) -> core_schema.CoreSchema:
        return core_schema.no_info_before_validator_function(self.to_si, handler(source))


Acceleration = Annotated[float, Unit("m/s^2", "an acceleration", "2.5 m/s^2")]
Angle = Annotated[float, Unit("rad", "an angle", "80 deg")]
Damping = Annotated[float, Unit("N*s/m", "a force per speed", "500 N*s/m")]
Density = Annotated[float, Unit("kg/m^3", "a density", "7850 kg/m^3")]
Duration = Annotated[float, Unit("s", "a time", "1 s")]
Energy = Annotated[float, Unit("J", "an energy", "90 J")]
Force = Annotated[float, Unit("N", "a force", "35 N")]
Frequency = Annotated[float, Unit("Hz", "a frequency", "63 Hz")]
Inertia = Annotated[float, Unit("kg*m^2", "a moment of inertia", "0.008 kg*m^2")]
Length = Annotated[float, Unit("m", "a length", "20 mm")]
Level = Annotated[float, Unit("dB", "a level", "87.5 dB")]
Mass = Annotated[float, Unit("kg", "a mass", "30 kg")]
Number = Annotated[float, Unit("", "a number", "1.4")]
Power = Annotated[float, Unit("W", "a power", "370 W")]
ShaftSpeed = Annotated[float, Unit("rad/s", "a shaft speed", "3000 rpm")]
Stiffness = Annotated[float, Unit("N/m", "a force per length", "444 kN/m")]
Stress = Annotated[float, Unit("Pa", "a stress", "500 MPa")]
Torque = Annotated[float, Unit("N*m", "a torque", "5 N*m")]
TorsionalDamping = Annotated[float, Unit("N*m*s/rad", "a torque per speed", "0.01 N*m*s/rad")]
TorsionalStiffness = Annotated[float, Unit("N*m/rad", "a torque per angle", "80 N*m/rad")]
Velocity = Annotated[float, Unit("m/s", "a velocity", "5 mm/s")]
