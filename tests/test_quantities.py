import math
import random

import pint
import pytest

from catalog import units
from catalog.units import FORCE, LENGTH, POWER, PRESSURE, SPEED, TEMPERATURE, TIME, TORQUE, parse_quantity

REGISTRY = pint.UnitRegistry()


@pytest.mark.parametrize(
    ("text", "kind", "expected"),
    [
        ("10kN", FORCE, 10_000),
        ("4560 kgf", FORCE, 44_718.324),
        ("14,8 kN", FORCE, 14_800),
        ("0,125 kN", FORCE, 125),
        ("1.500 N", FORCE, 1.5),
        ("1.500,0 N", FORCE, 1500),
        ("1,500.5 N", FORCE, 1500.5),
        ("1,500,000 N", FORCE, 1.5e6),
        ("32 000 N", FORCE, 32_000),
        ("32\u202f000 N", FORCE, 32_000),
        ("1'500 N", FORCE, 1500),
        ("2.5e3N", FORCE, 2500),
        ("3 KN", FORCE, 3000),
        ("1 15/16 in", LENGTH, 49.2125),
        ('3-15/16"', LENGTH, 100.0125),
        ("1½ in", LENGTH, 38.1),
        (25, LENGTH, 25),
        ("5cv", POWER, 3677.49375),
        ("5hp", POWER, 3728.5),
        ("61.8Nm", TORQUE, 61.8),
        ("6.3 kgf·m", TORQUE, 61.781895),
        ("80psi", PRESSURE, 5.515806),
        ("10years", TIME, 87_600),
        ("1800 1/min", SPEED, 1800),
        ("180 1/min", SPEED, 180),
        ("1800 min⁻¹", SPEED, 1800),
        ("158 °F", TEMPERATURE, 70),
        ("343.15 K", TEMPERATURE, 70),
    ],
)
def test_quantity_is_read(text, kind, expected):
    assert parse_quantity(text, kind) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize(
    ("kind", "unit", "in_pint", "base"),
    [
        (FORCE, "lbf", "lbf", "N"),
        (FORCE, "kip", "kip", "N"),
        (FORCE, "tf", "metric_ton_force", "N"),
        (FORCE, "daN", "daN", "N"),
        (TORQUE, "lbf·ft", "lbf*ft", "N*m"),
        (TORQUE, "lb_in", "lbf*in", "N*m"),
        (TORQUE, "oz·in", "ozf*in", "N*m"),
        (TORQUE, "kgf·cm", "kgf*cm", "N*m"),
        (TORQUE, "mNm", "mN*m", "N*m"),
        (POWER, "cv", "metric_horsepower", "W"),
        (POWER, "hp", "hp", "W"),
        (SPEED, "rad/s", "rad/s", "rpm"),
        (PRESSURE, "kgf/cm²", "kgf/cm**2", "bar"),
        (units.STRESS, "ksi", "ksi", "MPa"),
        (units.STRESS, "kgf/mm²", "kgf/mm**2", "MPa"),
        (units.INERTIA, "lb·ft²", "lb*ft**2", "kg*m**2"),
        (units.LINE_LOAD, "kgf/cm", "kgf/cm", "N/mm"),
        (units.LINE_LOAD, "pli", "lbf/in", "N/mm"),
        (units.VELOCITY, "fpm", "ft/min", "m/s"),
        (units.DENSITY, "lb/in³", "lb/in**3", "kg/m**3"),
        (units.VOLUME, "in³", "in**3", "l"),
        (units.MASS, "oz", "oz", "kg"),
    ],
)
def test_unit_agrees_with_pint(kind, unit, in_pint, base):
    assert kind.size_of(unit) == pytest.approx(REGISTRY.Quantity(1, in_pint).to(base).magnitude, rel=1e-6)


@pytest.mark.parametrize(
    ("value", "words"),
    [
        ("nan", "not a number"),
        ("inf kN", "not a number"),
        ("1e999kN", "finite"),
        ("-3kN", "negative"),
        ("3000", "needs a unit"),
        ("3kW", "unit of power"),
        ("3 kg", "unit of mass"),
        ("3 mn", "not a known unit"),
        ("1,500 N", "1500 N or 1.5 N"),
        ("1,50,0 N", "not a number"),
        ("1/0 N", "not a number"),
    ],
)
def test_bad_quantity_is_one_line_that_names_the_option(run, value, words):
    outcome = run("select-bearing --speed 100 --life 100", f"--radial={value}")
    assert (outcome.status, outcome.out, outcome.err.count("\n")) == (2, "", 1)
    assert "--radial" in outcome.err
    assert words in outcome.err


@pytest.mark.parametrize("value", [math.nan, math.inf, True, [1], 10**400])
def test_python_values_that_are_no_speed(value):
    with pytest.raises(ValueError, match=r"finite|expected"):
        parse_quantity(value, SPEED)


def test_fuzzed_quantities_are_finite_or_cleanly_refused():
    draw, accepted = random.Random(7), 0
    pieces = [*"0123456789" * 3, *".,/ -+e'½²٣\x00", "kN", "in", "1/min", "°F", "nan", "e308", "000"]
    for _ in range(20_000):
        try:
            value = parse_quantity(
                "".join(draw.choices(pieces, k=draw.randint(0, 7))), draw.choice(units.KINDS)
            )
        except ValueError as error:
            assert "\n" not in str(error)
            assert "could not convert" not in str(error)
        else:
            accepted += 1
            assert math.isfinite(value)
    assert accepted > 1000
