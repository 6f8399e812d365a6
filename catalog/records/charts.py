"""Lays out a stored plot, so that a template can draw it as SVG."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from catalog.numerals import show

WIDTH, HEIGHT = 640, 280
LEFT, RIGHT, TOP, BOTTOM = 78, 622, 30, 238


class Axis(NamedTuple):
    low: float
    high: float
    start: float
    end: float
    logarithmic: bool
    ticks: list[float]

    def place(self, value: float) -> float:
        low, high, at = (math.log10(v) if self.logarithmic else v for v in (self.low, self.high, value))
        return round(self.start + (at - low) / (high - low) * (self.end - self.start), 1)


def _axis(values: Sequence[float], start: float, end: float, logarithmic: bool) -> Axis:
    least, most = min(values), max(values)
    if logarithmic:
        first, last = math.floor(math.log10(least) - 0.02), math.ceil(math.log10(most) + 0.02)
        ticks = [10.0**power for power in range(first, last + 1, math.ceil((last - first) / 6))]
        return Axis(10.0**first, 10.0**last, start, end, True, ticks)
    span = (most - least) or most or 1
    decade = 10 ** math.floor(math.log10(span / 5))
    step = next(decade * multiple for multiple in (1, 2, 5, 10) if span / (decade * multiple) <= 6)
    first, last = max(math.floor(least / step - 0.1), 0), math.ceil(most / step + 0.1)
    return Axis(first * step, last * step, start, end, False, [n * step for n in range(first, last + 1)])


def lay_out(plot: Mapping[str, Any]) -> dict[str, Any]:
    points = [point for series in plot["series"] for point in series["points"]]
    xs = [point[0] for point in points]
    across = _axis(xs, LEFT, RIGHT, plot["logarithmic"] and max(xs) > 20 * min(xs))
    up = _axis([plot["mark"], *(point[1] for point in points)], BOTTOM, TOP, plot["logarithmic"])
    return {
        **plot,
        "frame": {
            "width": WIDTH,
            "height": HEIGHT,
            "left": LEFT,
            "right": RIGHT,
            "top": TOP,
            "bottom": BOTTOM,
        },
        "x_ticks": [(across.place(tick), show(tick)) for tick in across.ticks],
        "y_ticks": [(up.place(tick), show(tick)) for tick in up.ticks],
        "mark_y": up.place(plot["mark"]),
        "mark_text": f"{plot['mark_label']} {show(plot['mark'])}",
        "series": [
            {**series, "points": [(across.place(x), up.place(y), label) for x, y, label in series["points"]]}
            for series in plot["series"]
        ],
    }
