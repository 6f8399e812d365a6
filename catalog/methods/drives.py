"""Formulas for reducers and couplings."""

from catalog.methods.basics import power

MAX_START_RATIO = 2.0


def start_ratio(peak_torque: float, input_speed: float, rated_input_power: float) -> float:
    """Motor peak torque × n1/(9549 × rated input power). N·m, rpm, kW. Transmotécnica allows 2."""
    return power(peak_torque, input_speed) / 1e3 / rated_input_power


def driver_side_shock(
    peak_torque: float, driver_inertia: float, load_inertia: float, shock_factor: float
) -> float:
    """TS = TAS·JL/(JA + JL)·SA: the part of the driver's peak that crosses the coupling. DIN 740-2."""
    return peak_torque * load_inertia / (driver_inertia + load_inertia) * shock_factor
