"""Oil viscosity against temperature."""

import math

# ISO VG grade (mm²/s at 40 °C) → mm²/s at 100 °C, solved from ASTM D2270 for a viscosity index of 95.
GRADE_AT_100_C = {
    10: 2.64, 15: 3.38, 22: 4.25, 32: 5.29, 46: 6.65, 68: 8.53, 100: 11.07, 150: 14.55, 220: 18.75,
    320: 23.96, 460: 30.35, 680: 39.06, 1000: 49.86, 1500: 64.22,
}  # fmt: skip


def viscosity_at(temperature: float, at_40: float, at_100: float) -> float:
    """log log(ν + 0.7) = A − B·log T, through the 40 °C and 100 °C values. °C and mm²/s. ASTM D341."""
    cold, hot = (math.log10(math.log10(viscosity + 0.7)) for viscosity in (at_40, at_100))
    share = math.log((temperature + 273.15) / 313.15) / math.log(373.15 / 313.15)
    return math.pow(10, math.pow(10, cold + share * (hot - cold))) - 0.7
