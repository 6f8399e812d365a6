"""Rating life of rolling bearings. Follows ISO 281, as makers' catalogues restate it."""

import math
from collections.abc import Iterable

from catalog.methods.basics import interpolate

BALL_EXPONENT = 3.0
ROLLER_EXPONENT = 10 / 3
MAX_LIFE_FACTOR = 50.0
MIN_KAPPA = 0.1
MAX_KAPPA = 4.0
MIN_SWING = 10.0
MAX_TEMPERATURE = 250.0

_TABULATED_RELIABILITIES = frozenset(
    (90, 95, 96, 97, 98, 99, 99.2, 99.4, 99.6, 99.8, 99.9, 99.92, 99.94, 99.95)
)
# From this κ up: (c, B for balls, B for rollers).
KAPPA_BANDS = (
    (1.0, 0.071739, 1.9987, 1.2348),
    (0.4, 0.19087, 1.9987, 1.2348),
    (MIN_KAPPA, 0.054381, 2.2649, 1.3993),
)
# The lower end of each published range of eC, for dm under 100 mm and from 100 mm.
CONTAMINATION_FACTORS = {
    "high cleanliness": (0.6, 0.8),
    "normal cleanliness": (0.5, 0.6),
    "slight contamination": (0.3, 0.4),
    "typical contamination": (0.1, 0.2),
    "severe contamination": (0.0, 0.0),
}


def life_hours(rating: float, load: float, speed: float, exponent: float) -> float:
    """L10h = (C/P)^p·10⁶/(60 n). C and P in one unit, n in rpm. ISO 281."""
    return math.pow(rating / load, exponent) * 1e6 / (60 * speed)


def required_rating(load: float, hours: float, speed: float, exponent: float) -> float:
    """C = P·(60 n·L10h/10⁶)^(1/p), in the unit of P. ISO 281, solved for C."""
    return load * math.pow(60 * speed * hours / 1e6, 1 / exponent)


def rating_per_million(rating: float, basis: float, exponent: float) -> float:
    """C = Cb·b^(1/p): a rating for b million revolutions (Timken's C90) on ISO 281's basis of one."""
    return rating * math.pow(basis, 1 / exponent)


def reliability_factor(reliability: float) -> float:
    """a1 = 0.95·(ln(100/R)/ln(100/90))^(2/3) + 0.05, R from 90 to 99.95 %. ISO 281:2007.

    At the standard's tabulated points the two-figure value of its table is used.
    """
    factor = 0.95 * math.pow(math.log(100 / reliability) / math.log(100 / 90), 2 / 3) + 0.05
    return float(f"{factor:.2g}") if reliability in _TABULATED_RELIABILITIES else factor


def combined_life(shares_and_lives: Iterable[tuple[float, float]]) -> float:
    """L = 1/Σ(Ui/Li), Ui the time shares and Li in hours. The Palmgren-Miner rule."""
    return 1 / sum(share / life for share, life in shares_and_lives)


def system_life(lives: Iterable[float], is_ball: bool) -> float:
    """L = (Σ Li^−e)^(−1/e), e = 10/9 for balls and 9/8 for rollers: until the first of them fails. NTN."""
    slope = 10 / 9 if is_ball else 9 / 8
    return math.pow(sum(math.pow(life, -slope) for life in lives), -1 / slope)


def oscillation_speed(cycles_a_minute: float, swing: float) -> float:
    """n = cycles × γ/90°, γ the swing from the centre in degrees. Not valid under 10°. SKF."""
    return cycles_a_minute * swing / 90


def temperature_factor(temperature: float) -> float:
    """What is left of C: 1 to 150 °C, 0.95 at 175, 0.90 at 200 and 0.75 at 250, where the table ends. NSK."""
    return interpolate(temperature, (150, 175, 200, MAX_TEMPERATURE), (1, 0.95, 0.90, 0.75))


def rated_viscosity(speed: float, mean_diameter: float) -> float:
    """ν1 = 45000·n^−0.83·dm^−0.5 under 1000 rpm, else 4500·(n·dm)^−0.5. mm and mm²/s. ISO 281."""
    if speed < 1000:
        return 45000 * math.pow(speed, -0.83) / math.sqrt(mean_diameter)
    return 4500 / math.sqrt(speed * mean_diameter)


def life_modification_factor(
    kappa: float, load_ratio: float, is_ball: bool, is_thrust: bool = False
) -> float:
    """aISO, at most 50, for κ ≥ 0.1 (capped at 4) and `load_ratio` x = eC·Pu/P. ISO 281.

    Balls: 0.1·[1 − (2.5671 − B/κ^c)^0.83·x^(1/3)]^−9.3, with x/3 for thrust bearings.
    Rollers: 0.1·[1 − (1.5859 − B/κ^c)·x^0.4]^−9.185, with x/2.5 for thrust bearings.
    """
    if kappa < MIN_KAPPA:
        raise ValueError("the method does not cover κ under 0.1")
    kappa = min(kappa, MAX_KAPPA)
    _, c, b_ball, b_roller = next(band for band in KAPPA_BANDS if kappa >= band[0])
    if is_ball:
        film = max(2.5671 - b_ball / math.pow(kappa, c), 0)
        bracket = 1 - math.pow(film, 0.83) * math.cbrt(load_ratio / (3 if is_thrust else 1))
    else:
        film = max(1.5859 - b_roller / math.pow(kappa, c), 0)
        bracket = 1 - film * math.pow(load_ratio / (2.5 if is_thrust else 1), 0.4)
    if bracket <= 0:
        return MAX_LIFE_FACTOR
    return min(0.1 * math.pow(bracket, -9.3 if is_ball else -9.185), MAX_LIFE_FACTOR)


def estimated_fatigue_limit(static_rating: float, mean_diameter: float, is_ball: bool) -> float:
    """Pu ≈ C0/22 for balls and C0/8.2 for rollers, times (100/dm)^0.5 or ^0.3 above dm = 100 mm.

    In the unit of C0. A rule of thumb after ISO 281's simplified method.
    """
    divisor, exponent = (22, 0.5) if is_ball else (8.2, 0.3)
    return static_rating / divisor * math.pow(min(100 / mean_diameter, 1), exponent)
