"""The kinds of quantity: the SI unit in which each is stored, and how each unit system shows it."""

from dataclasses import dataclass
from typing import Literal

System = Literal["si", "us", "metric"]


@dataclass(frozen=True)
class Kind:
    stored: str
    si: str
    us: str
    metric: str
    digits: int = 4
    # Where zero is arbitrary or the value is an estimate, decimals matter more than significant digits.
    decimals: int | None = None


KINDS = {
    "text": Kind("", "", "", ""),
    "number": Kind("", "", "", ""),
    "factor": Kind("", "", "", "", decimals=2),
    "count": Kind("", "", "", "", decimals=0),
    "percent": Kind("", "%", "%", "%", digits=3),
    "mole_fraction": Kind("", "%", "%", "%", decimals=3),
    "length": Kind("m", "m", "ft", "m"),
    "elevation": Kind("m", "m", "ft", "m", decimals=1),
    "distance": Kind("m", "km", "mi", "km"),
    "diameter": Kind("m", "mm", "in", "mm"),
    "area": Kind("m2", "m²", "ft²", "m²"),
    "volume": Kind("m3", "m³", "ft³", "m³"),
    "mass": Kind("kg", "t", "lb", "t"),
    "linear_mass": Kind("kg/m", "kg/m", "lb/ft", "kg/m"),
    "molar_mass": Kind("kg/mol", "kg/kmol", "lb/lbmol", "kg/kmol"),
    "density": Kind("kg/m3", "kg/m³", "lb/ft³", "kg/m³"),
    "velocity": Kind("m/s", "m/s", "ft/s", "m/s", digits=3),
    "acceleration": Kind("m/s2", "m/s²", "ft/s²", "m/s²"),
    "viscosity": Kind("Pa s", "mPa·s", "cP", "cP", digits=3),
    "temperature": Kind("K", "°C", "°F", "°C", decimals=1),
    "absolute_temperature": Kind("K", "K", "°R", "K", digits=5),
    "temperature_difference": Kind("K", "K", "°R", "K", decimals=1),
    "expansion": Kind("1/K", "1/K", "1/°R", "1/K"),
    # A level is stored absolute and shown gauge; "gauge" is stored gauge as well.
    "pressure": Kind("Pa", "bar g", "psig", "kgf/cm² g"),
    "absolute_pressure": Kind("Pa", "bar a", "psia", "kgf/cm² a"),
    "gauge": Kind("Pa g", "bar g", "psig", "kgf/cm² g"),
    "pressure_difference": Kind("Pa", "bar", "psi", "kgf/cm²"),
    "squared_pressure": Kind("Pa2", "bar²", "psi²", "kgf²/cm⁴"),
    "gradient": Kind("Pa/m", "bar/km", "psi/mi", "kgf/(cm²·km)"),
    "stress": Kind("Pa", "MPa", "psi", "kgf/cm²"),
    "joule_thomson": Kind("K/Pa", "K/bar", "°R/psi", "K·cm²/kgf", digits=3),
    "specific_heat": Kind("J/(kg K)", "kJ/(kg·K)", "Btu/(lb·°R)", "kcal/(kg·K)"),
    "specific_energy": Kind("J/kg", "kJ/kg", "Btu/lb", "kcal/kg"),
    "gas_constant": Kind("J/(mol K)", "J/(kmol·K)", "psi·ft³/(lbmol·°R)", "kgf·m/(kmol·K)"),
    "mass_flow": Kind("kg/s", "kg/s", "lb/s", "kg/s"),
    "volume_flow": Kind("m3/s", "m³/h", "bbl/d", "m³/h"),
    "standard_flow": Kind("Sm3/s", "Sm³/h", "MMscfd", "Sm³/h"),
    "standard_volume": Kind("Sm3", "Sm³", "MMscf", "Sm³"),
    "standard_density": Kind("kg/Sm3", "kg/Sm³", "lb/scf", "kg/Sm³"),
    "heating_value": Kind("J/Sm3", "MJ/Sm³", "Btu/scf", "kcal/Sm³"),
    "base_pressure": Kind("Pa", "kPa a", "psia", "kgf/cm² a", digits=6),
    "base_temperature": Kind("K", "K", "°R", "K", digits=5),
    "heat_transfer": Kind("W/(m2 K)", "W/(m²·K)", "Btu/(h·ft²·°R)", "kcal/(h·m²·K)", digits=3),
    "heat_resistance": Kind("m2 K/W", "m²·K/W", "h·ft²·°R/Btu", "h·m²·K/kcal"),
    "conductivity": Kind("W/(m K)", "W/(m·K)", "Btu/(h·ft·°R)", "kcal/(h·m·K)"),
    "temperature_gradient": Kind("K/m", "K/km", "°R/mi", "K/km", digits=3),
    "heat_flow": Kind("W", "kW", "Btu/h", "kcal/h", digits=3),
    "heat_rate": Kind("J/J", "kJ/(kW·h)", "Btu/(hp·h)", "kcal/(kW·h)"),
    "head": Kind("J/kg", "kJ/kg", "ft·lbf/lb", "kgf·m/kg"),
    "duration": Kind("s", "h", "h", "h", digits=3),
    "signed_percent": Kind("", "%", "%", "%", decimals=1),
    "kinematic_viscosity": Kind("m2/s", "mm²/s", "cSt", "cSt"),
    "liquid_head": Kind("m", "m", "ft", "m"),
    "time": Kind("s", "s", "s", "s", digits=3),
    "linear_force": Kind("N/m", "N/m", "lbf/ft", "kgf/m"),
    "wave_number": Kind("1/m", "1/m", "1/ft", "1/m"),
    "small_area": Kind("m2", "mm²", "in²", "mm²"),
    "actual_flow": Kind("m3/s", "m³/h", "ft³/h", "m³/h"),
    "differential": Kind("Pa", "kPa", "inH2O", "mmH2O"),
    "energy_flow": Kind("W", "MJ/h", "MMBtu/h", "Mcal/h"),
    "correction": Kind("Sm3/m3", "Sm³/m³", "scf/ft³", "Sm³/m³"),
    "water_content": Kind("kg/Sm3", "mg/Sm³", "lb/MMscf", "mg/Sm³", digits=3),
    "dosing": Kind("kg/s", "kg/h", "lb/h", "kg/h", digits=3),
    "partial_pressure": Kind("Pa", "kPa", "psi", "kgf/cm²", digits=3),
    "shear": Kind("Pa", "Pa", "Pa", "Pa", digits=3),
    "corrosion_rate": Kind("m/s", "mm/yr", "mil/yr", "mm/yr", digits=3),
    "years": Kind("s", "yr", "yr", "yr"),
    "yearly": Kind("1/s", "1/yr", "1/yr", "1/yr"),
    "small_mass": Kind("kg", "kg", "lb", "kg"),
    "current": Kind("A", "A", "A", "A", digits=3),
    "current_density": Kind("A/m2", "mA/m²", "mA/ft²", "mA/m²", digits=3),
    "charge": Kind("A s/kg", "A·h/kg", "A·h/lb", "A·h/kg"),
    "voltage": Kind("V", "V", "V", "V", digits=3),
    "resistance": Kind("ohm", "Ω", "Ω", "Ω", digits=3),
    "resistivity": Kind("ohm m", "Ω·m", "Ω·cm", "Ω·m"),
    "linear_resistance": Kind("ohm/m", "Ω/km", "Ω/mi", "Ω/km"),
    "leakage": Kind("1/(ohm m)", "1/(Ω·km)", "1/(Ω·mi)", "1/(Ω·km)"),
    "attenuation": Kind("1/m", "1/km", "1/mi", "1/km"),
    "power": Kind("W", "kW", "hp", "kW"),
}
