"""Duties as they are written in the United States, and answers in inch units."""

import re

import pytest
from conftest import check, near

from catalog import InputError

METRIC = re.compile(r"\d (k?N|N·m|kW|mm|kg|MPa|°C)\b")
# A grade's name and a record's name stay as they are.
NAMES = re.compile(r"(up )?to \d+ mm|project Drive for \S+ N·m")
SHAFT = {"member": "shaft", "diameter": "1 in", "bending_moment": "900 lb·in", "safety": 2}


@pytest.mark.parametrize("standard", [None, "nema"])
def test_a_five_horsepower_motor_is_a_nema_specification(builtin, standard):
    result = builtin.select_motor(power="5 hp", speed=1750, frequency=60, standard=standard)
    assert (result.label, result.part.frame) == ("NEMA Premium 5 hp 4-pole", "184T")
    assert all(words in " ".join(result.remarks) for words in ("limits of the standard", "open motor"))


def test_a_reducer_duty_in_us_words(builtin):
    us = {"power": "2 hp", "input_speed": "1,750 rpm", "ratio": "40:1", "service_factor": "class II"}
    plain = {"power": "2 hp", "input_speed": 1750, "ratio": 40, "service_factor": 1.4}
    one, other = builtin.select_reducer(**us), builtin.select_reducer(**plain)
    assert (one.status, one.label, one.values) == ("selected", other.label, other.values)


def test_a_table_for_1400_rpm_keeps_its_power_at_1750(builtin):
    duty = {"torque": "1000 Nm", "input_speed": 1750, "ratio": 32.66, "service_factor": 1}
    result = builtin.select_reducer(**duty, part="SEW R87")
    assert (result.status, check(result, "torque").capacity) == ("adequate", near(1550 * 1400 / 1750))


def test_an_inch_bore_gets_an_insert_bearing(builtin):
    result = builtin.select_bearing(radial="300 lbf", speed=500, life="30kh", bore="1 7/16 in")
    assert (result.part.designation, check(result, "life").demand) == ("UC207-23", 30_000)
    assert "UCP207-23" in " ".join(result.remarks)


def test_a_special_bore_is_not_the_standard_bearing(builtin):
    with pytest.raises(InputError, match=r"15\.875 mm"):
        builtin.select_bearing(radial="100 lbf", speed=500, life=1000, part="6203-5/8")


@pytest.mark.parametrize("grade", ["4140", "1045"])
def test_a_steel_by_its_bare_number(builtin, grade):
    assert builtin.select_material(**SHAFT, part=grade).part.designation == f"SAE {grade}"


@pytest.mark.parametrize(
    "line",
    [
        "select-bearing --radial 600lbf --axial 100lbf --speed 1750 --life 20000 --bore 35",
        "select-reducer --power 2hp --input-speed 1750 --ratio 40 --service-factor 1.4",
        "select-coupling --power 20hp --speed 1750 --application fan --shaft 1.625in",
        "select-motor --power 5hp --speed 1750",
        "select-material --member shaft --diameter 1in --bending-moment 900lbf·in --safety 2",
        "select-drive --torque 6000lbf·in --speed 50 --application 'belt conveyor' --frequency 60Hz",
    ],
)
def test_every_step_is_in_inch_units(run, line):
    out = " ".join(run(f"{line} --units imperial --verbose").out.split())
    assert METRIC.findall(NAMES.sub("", out)) == []


def test_a_reducers_torque_is_in_pound_inches(run):
    out = run(
        "select-reducer --power 2hp --input-speed 1750 --ratio 40 --service-factor 1 --units imperial"
    ).out
    # 63,025 × 2 hp/43.75 rpm
    assert "2,881 lb·in" in out


def test_a_batch_in_inch_units(run, write):
    cases = write("power (hp),input speed,ratio,service factor\n2,1750,40,1\n")
    (row,) = run("catalog batch reducer --units imperial --json", cases).json
    assert (row["torque_lb_in"], "torque_nm" in row) == (near(2881), False)
