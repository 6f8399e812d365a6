"""Air spring force and isolation, after Firestone's design manual."""

import math
from collections.abc import Sequence

from catalog.methods.basics import interpolate


def force_at_pressure(pressure: float, pressures: Sequence[float], forces: Sequence[float]) -> float:
    """Force at one height: interpolated in gauge pressure, and proportional to it outside the table."""
    nearest = min(max(pressure, pressures[0]), pressures[-1])
    return interpolate(nearest, pressures, forces) * pressure / nearest


def transmission(disturbing_frequency: float, natural_frequency: float) -> float:
    """T = 1/((f/fn)² − 1). For f ≤ √2·fn there is no isolation, and the result is 1."""
    ratio = disturbing_frequency / natural_frequency
    return 1 / (ratio**2 - 1) if ratio > math.sqrt(2) else 1.0
