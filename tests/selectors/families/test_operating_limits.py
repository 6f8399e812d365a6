"""Limits of heat, cold and time, beyond which a rating does not hold."""

import pytest
from conftest import check, near

PUMP = {"power": "15 kW", "speed": 1460, "application": "centrifugal pump"}
BEARING = {"radial": "3 kN", "speed": 1500, "life": 10_000, "bore": 25}
DRIVE = {"torque": "800 Nm", "speed": 48, "application": "belt conveyor", "hours": 16, "record": False}


def cycle(*steps):
    return [{"power": f"{power} kW", "hours": time} for power, time in steps]


@pytest.mark.parametrize(
    ("steps", "heating", "rating"),
    [
        (((15, "9 min"), (14, "9 min"), (13, "9 min"), (1, "400 min")), 15, 15),
        # √((7² × 1 + 3² × 3)/4)
        (((7, "1 min"), (3, "3 min")), 4.359, 5.5),
        # The worst five minutes: √((8² × 1 + 4² × 4)/5)
        (((8, "1 min"), (4, "30 min"), (1, "60 min")), 5.060, 5.5),
    ],
)
def test_the_worst_five_minutes_size_a_motor(builtin, steps, heating, rating):
    result = builtin.select_motor(duty_cycle=cycle(*steps), poles=4, strict=True)
    assert (result.values["required_power_kw"], result.part.power_kw) == (near(heating), rating)


def test_no_step_is_half_over_the_rating_for_more_than_two_minutes(builtin):
    # √((8.5² × 2.05)/5) = 5.44 kW, but 8.5 kW is 1.55 times 5.5.
    steps = cycle((8.5, "2.05 min"), (0.01, "2.95 min"))
    result = builtin.select_motor(duty_cycle=steps, poles=4, part="1LE1003-1CB0")
    assert (check(result, "power").status, check(result, "overload_time").status) == ("pass", "fail")


def test_shares_are_a_long_cycle_unless_its_time_is_given(builtin):
    steps = [{"power": "7 kW", "share": 25}, {"power": "3 kW", "share": 75}]
    long, short = (builtin.select_motor(duty_cycle=steps, cycle_time=time) for time in (None, "4 min"))
    assert (long.values["required_power_kw"], short.values["required_power_kw"]) == near((7, 4.359))


@pytest.mark.parametrize(
    ("kind", "ambient", "is_verified"),
    [("tyre", 50, True), ("tyre", 200, False), ("curved jaw", 80, True), ("curved jaw", 130, False)],
)
def test_an_elastomer_has_a_temperature_range(builtin, kind, ambient, is_verified):
    assert builtin.select_coupling(**PUMP, type=kind, ambient=ambient, strict=True).ok is is_verified


def test_no_coupling_is_verified_at_200_degrees_and_the_nearest_is_of_metal(builtin):
    result = builtin.select_coupling(**PUMP, ambient=200)
    assert (result.status, result.part.type) == ("provisional", "disc")


def test_misalignments_add_up(builtin):
    part = builtin.select_coupling(**PUMP, radial_misalignment=0.01, angular_misalignment=0.01).part
    shares = {
        "radial_misalignment": 0.6 * part.radial_misalignment_mm,
        "angular_misalignment": 0.6 * part.angular_misalignment_deg,
    }
    result = builtin.select_coupling(**PUMP, **shares, part=part.designation)
    assert check(result, "combined_misalignment").status == "not_checked"


@pytest.mark.parametrize(
    ("part", "temperature", "status"),
    [("N 205 ECP", 200, "fail"), ("N 205 ECP", -45, "fail"), ("Koyo 6305", 125, "not_checked")],
)
def test_a_cage_has_a_temperature_range(builtin, part, temperature, status):
    result = builtin.select_bearing(**BEARING, part=part, temperature=temperature)
    assert check(result, "temperature").status == status


@pytest.mark.parametrize(("temperature", "is_verified"), [(120, True), (200, False)])
def test_no_bearing_is_verified_above_120_degrees(builtin, temperature, is_verified):
    assert builtin.select_bearing(**BEARING, temperature=temperature, strict=True).ok is is_verified


def test_a_spherical_bearing_is_not_usual_under_more_thrust_than_radial_load(builtin):
    duty = {"radial": "1 kN", "axial": "3 kN", "speed": 1480, "life": 20_000, "bore": 60}
    assert "ball" in builtin.select_bearing(**duty).part.type
    assert "one row" in " ".join(builtin.select_bearing(**duty, type="spherical roller").warnings)


def test_a_spherical_bearing_on_one_row_is_unverified_above_its_advised_speed(builtin):
    duty = {"radial": "0 kN", "axial": "20 kN", "life": 20_000, "part": "22319EAE4"}
    assert [builtin.select_bearing(**duty, speed=speed).ok for speed in (300, 1450)] == [True, False]


@pytest.mark.parametrize(("driver", "status"), [("electric motor", "selected"), ("diesel", "provisional")])
def test_pistons_at_both_ends_need_a_torsional_analysis(builtin, driver, status):
    result = builtin.select_coupling(
        power="60 kW", speed=1500, application="piston compressor", driver=driver
    )
    assert (result.status, "torsional vibration" in " ".join(result.warnings)) == (status, True)


def test_a_stainless_shaft_beyond_its_figures_is_unverified_and_not_refused(builtin):
    duty = {"member": "shaft", "diameter": 35, "bending_moment": "60 Nm", "safety": 2}
    assert builtin.select_material(**duty, family="stainless").status == "provisional"
    assert "molybdenum" in " ".join(builtin.select_material(**duty, environment="sea water").warnings)


@pytest.mark.parametrize(("torque", "status"), [(1300, "adequate"), (1400, "inadequate")])
def test_a_motor_adapter_may_allow_less_than_the_bare_unit(builtin, torque, status):
    duty = {"torque": f"{torque} Nm", "input_speed": 1400, "ratio": 31.4, "service_factor": 1}
    result = builtin.select_reducer(**duty, part="SEW R87")
    assert (result.status, check(result, "torque").capacity) == (status, 1550)
    assert "(1,320 N·m)" in " ".join(result.remarks + result.notes)


def test_a_large_gear_unit_needs_a_thermal_rating(builtin):
    duty = {"input_speed": 1400, "ratio": 10, "service_factor": 1, "manufacturer": "SEW"}
    small, large = (builtin.select_reducer(**duty, power=power) for power in ("11 kW", "200 kW"))
    assert (small.status, large.status) == ("selected", "provisional")
    assert check(large, "heat").status == "not_checked"


@pytest.mark.parametrize(("speed", "is_verified"), [(1450, True), (2900, False)])
def test_a_fast_gear_unit_needs_a_thermal_rating_sooner(builtin, speed, is_verified):
    duty = {"power": "15 kW", "input_speed": speed, "ratio": 5, "service_factor": 1, "part": "MT372"}
    assert builtin.select_reducer(**duty).ok is is_verified


def test_a_gear_unit_that_lifts_people_is_unverified(builtin):
    result = builtin.select_reducer(power="11 kW", input_speed=1460, ratio=70, application="passenger lift")
    assert (result.status, check(result, "lifting_people").status) == ("provisional", "not_checked")


def test_a_drive_at_minus_40_degrees_is_unverified(builtin):
    design = builtin.select_drive(**DRIVE, ambient=-40)
    assert {design[name].status for name in ("motor", "input_coupling", "reducer")} == {"provisional"}


@pytest.mark.parametrize(("lowest", "has_a_fan"), [(30, False), (12, True)])
def test_below_half_speed_the_bill_adds_a_fan(builtin, lowest, has_a_fan):
    motor = next(line for line in builtin.select_drive(**DRIVE, min_speed=lowest).to_dict()["bill"])
    assert ("separately driven fan" in str(motor)) is has_a_fan
