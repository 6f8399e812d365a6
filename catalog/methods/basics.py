"""Relations that every family uses."""

import math
from bisect import bisect_left
from collections.abc import Sequence


def torque(power: float, speed: float) -> float:
    """T = P/(2π·n/60), the exact form of T = 9549·P/n. P in W, n in rpm, T in N·m."""
    return power / (speed * math.pi / 30)


def power(torque: float, speed: float) -> float:
    """P = T·2π·n/60. T in N·m, n in rpm, P in W."""
    return torque * speed * math.pi / 30


def interpolate(x: float, xs: Sequence[float], ys: Sequence[float]) -> float:
    """Linear interpolation in a table with ascending `xs`, held at both ends."""
    above = bisect_left(xs, x)
    if above == 0:
        return ys[0]
    if above == len(xs):
        return ys[-1]
    share = (x - xs[above - 1]) / (xs[above] - xs[above - 1])
    return ys[above - 1] + share * (ys[above] - ys[above - 1])
