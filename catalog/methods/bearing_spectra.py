"""The bearing formulas that hold for each step of a cycle, worked out for thousands of steps at once.

Each is the function of the same name in `bearing_loads`, `bearing_life` or `bearing_running`, where its
equation, units and source stand. A property test holds the two forms to each other.
"""

from typing import Any

import numpy as np

from catalog.methods import bearing_life, bearing_loads, bearing_running

Array = np.ndarray[Any, np.dtype[np.float64]]
Mask = np.ndarray[Any, np.dtype[np.bool_]]
_RELATIVE_AXIAL_LOADS, _E, _Y = (np.array(row) for row in bearing_loads.DEEP_GROOVE_TABLE)


def equivalent_load(
    radial: Array, axial: Array, e: float | Array, y1: float, x: float, y2: float | Array
) -> Array:
    is_above_e = axial > e * radial * (1 + 1e-9)
    return np.where(is_above_e, np.maximum(x * radial + y2 * axial, radial), radial + y1 * axial)


def deep_groove_factors(relative_axial_load: Array) -> tuple[Array, float, float, Array]:
    e = np.interp(relative_axial_load, _RELATIVE_AXIAL_LOADS, _E)
    return e, 0.0, bearing_loads.DEEP_GROOVE_X, np.interp(relative_axial_load, _RELATIVE_AXIAL_LOADS, _Y)


def flange_heat_limit(
    static_rating: float, radial: Array, speed: Array, bore_plus_diameter: float, lubricant: str
) -> Array:
    k1, k2 = bearing_loads.HEAT_FACTORS[lubricant]
    return np.maximum(k1 * static_rating * 1e4 / (speed * bore_plus_diameter) - k2 * radial, 0)


def pair_axial_loads(induced_a: Array, induced_b: Array, thrust: Array) -> tuple[Array, Array]:
    return np.maximum(induced_a, induced_b - thrust), np.maximum(induced_b, induced_a + thrust)


def life_hours(rating: Array, load: Array, speed: Array, exponent: float) -> Array:
    """Infinite for a step without load."""
    with np.errstate(divide="ignore", over="ignore"):
        return (rating / load) ** exponent * 1e6 / (60 * speed)


def combined_life(shares: Array, lives: Array) -> float:
    with np.errstate(divide="ignore"):
        return float(1 / np.sum(shares / lives))


def life_modification_factor(kappa: Array, load_ratio: Array, is_ball: bool, is_thrust: bool) -> Array:
    """A κ under 0.1 is taken as 0.1, which gives an upper bound."""
    kappa = np.clip(kappa, bearing_life.MIN_KAPPA, bearing_life.MAX_KAPPA)
    starts, exponents, of_balls, of_rollers = np.array(bearing_life.KAPPA_BANDS[::-1]).T
    band = np.searchsorted(starts, kappa, side="right") - 1
    if is_ball:
        film = np.maximum(2.5671 - of_balls[band] / kappa ** exponents[band], 0)
        bracket = 1 - film**0.83 * np.cbrt(load_ratio / (3 if is_thrust else 1))
    else:
        film = np.maximum(1.5859 - of_rollers[band] / kappa ** exponents[band], 0)
        bracket = 1 - film * (load_ratio / (2.5 if is_thrust else 1)) ** 0.4
    # Any bracket this small gives the greatest factor.
    factor: Array = 0.1 * np.maximum(bracket, 0.1) ** (-9.3 if is_ball else -9.185)
    return np.minimum(factor, bearing_life.MAX_LIFE_FACTOR)


def grease_life(speed_factor: Array, load_ratio: Array, temperature: Array) -> Array:
    n, load = np.maximum(speed_factor, 125_000), np.maximum(load_ratio, 0.05)
    heat = np.maximum(temperature, bearing_running.GREASE_LEAST_TEMPERATURE)
    life: Array = 10 ** (6.10 - 4.40e-6 * n - 2.50 * (load - 0.05) - (0.021 - 1.80e-8 * n) * heat)
    return life
