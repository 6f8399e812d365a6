"""Worked cases for air springs, materials and housings, through the command line."""

import pytest
from conftest import check, near

PSI, LBF = 0.0689476, 4.44822
SHAFT = "select-material --member shaft --torque 1813Nm --safety 4"


def test_calender_air_spring(run):
    line = "select-air-spring --force 6875lbf --height 9.5in --json"
    result = run(f"{line} --pressure 100psi").json
    assert (result["part"]["designation"], result["values"]["pressure_bar"]) == (
        "Airstroke 21",
        near(82.1 * PSI),
    )
    assert "scaled" in result["warnings"][0]
    smaller = run(f"{line} --pressure 150psi --part 'Airstroke 22'").json
    assert (smaller["status"], smaller["values"]["pressure_bar"]) == ("inadequate", near(128.5 * PSI))


def test_stroke(run):
    result = run("select-air-spring --force 4500lbf --height 4in --height 9in --pressure 80psi --json").json
    assert (result["part"]["designation"], result["checks"][0]["capacity"]) == (
        "Airstroke 22",
        near(4670 * LBF),
    )


def test_isolator(run):
    line = "select-air-spring --force 4100lbf --json --disturbing-frequency"
    result = run(f"{line} 850cpm --isolation 95").json
    assert result["part"]["designation"] == "Airstroke 22"
    assert (result["values"]["pressure_bar"], result["values"]["isolation_percent"]) == near(
        (76.6 * PSI, 98.4), 1e-3
    )
    assert run(f"{line} 145cpm").status == 1
    assert run(f"{line} 850cpm --isolation 0.99").status == 2


def test_air_spring_interpolates_and_never_extrapolates_in_height(builtin):
    def force(part, **duty):
        return check(builtin.select_air_spring(part=part, force="1 kN", **duty), "force")

    assert force("Airstroke 21", height="9.5in", pressure="70psi").capacity == near(5800 * LBF)
    assert force("Airstroke 22", height="6.5in", pressure="40psi").capacity == near((7180 + 4670) / 4 * LBF)
    assert force("Airstroke 21", height="9in", pressure="70psi").status == "not_checked"
    assert force("Airstroke 22", height=["5in", "10.05in"], pressure="70psi").status == "not_checked"


@pytest.mark.parametrize(
    ("options", "safety"),
    [
        (
            "--diameter 280 --bending-moment 34038.6Nm --notch-factor 2.35 --surface-factor 1 --size-factor 1",
            4.31,
        ),
        (
            "--diameter 340 --inner-diameter 270 --bending-moment 39763.2Nm --notch-factor 2.3 "
            "--surface-factor 1 --size-factor 1",
            4.07,
        ),
        (
            "--diameter 280 --bending-moment 34038.6Nm --notch-factor 2.35 --surface-factor 0.8 --size-factor 0.5",
            1.724,
        ),
    ],
)
def test_journal(run, options, safety):
    assert run(f"{SHAFT} {options} --part 'GGG 40' --json").json["values"]["safety"] == near(safety, 2e-3)


@pytest.mark.parametrize(
    ("options", "name", "stress"),
    [
        ("shell --stress 61.1MPa --environment 'white water'", "GC-CuSn5ZnPb", 61.1),
        ("spring --wire-diameter 0.8 --coil-diameter 6.4 --force 1.32kgf", "SAE 1090", 487.9),
        (
            "gear --torque 32229kgf.cm --diameter 150 --module 10 --face-width 130 --form-factor 3.9 --load-factor 1.25",
            "SAE 4340",
            158.0,
        ),
    ],
)
def test_members(run, options, name, stress):
    result = run(f"select-material --member {options} --json").json
    assert (result["part"]["designation"], result["values"]["stress_mpa"]) == (name, near(stress, 1e-3))
    assert result["alternatives"] == []


def test_only_figures_measured_in_the_medium_count(builtin):
    shell = {"member": "shell", "stress": "70 MPa"}
    assert builtin.select_material(**shell).part.designation == "SAE 1050"
    assert builtin.select_material(**shell, environment="white water").status == "none_adequate"
    named = builtin.select_material(
        **shell, environment="white water", part="SAE 1050, forged and normalised"
    )
    assert named.status == "inadequate"
    for medium in ("sea water", "water"):
        assert (
            builtin.select_material(member="shell", stress="1 MPa", environment=medium).status
            == "none_adequate"
        )


def test_section_limit_and_estimated_fatigue(builtin):
    duty = {"member": "shaft", "part": "S355J2", "bending_moment": "10 Nm", "safety": 2}
    thin = builtin.select_material(**duty, diameter=16)
    assert (thin.status, thin.values["safety"]) == (
        "adequate",
        near(0.45 * 470 * 4.51 * 470**-0.265 * 1.24 * 16**-0.107 / 24.868),
    )
    assert "estimated" in thin.warnings[0]
    assert builtin.select_material(**duty, diameter=17).part.condition == "over 16 to 40 mm"
    assert check(builtin.select_material(**duty, diameter=251), "section").status == "fail"
    assert builtin.select_material(**duty | {"part": "EN AW-6082"}, diameter=16).status == "inadequate"


def test_material_refusals(run):
    assert run(f"{SHAFT} --diameter 50 --part 'SAE 1045'").out.startswith("Generic SAE 1045, hot rolled")
    assert run(f"{SHAFT} --diameter 80 --part 'sae 1045 cold drawn' --any-section").status == 0
    assert "--module: does not apply" in run(f"{SHAFT} --diameter 50 --module 3").err
    assert run(f"{SHAFT} --diameter 50 --part 1.0503").status == 2


def test_near_equivalents(run):
    shown = run("catalog show 1.0503").out
    assert "SAE 1045 ≈ C45" in shown
    assert "SAE 1045, cold drawn" in shown


def test_housing(run):
    part = run("select-housing --bearing '23044 CCK/W33' --json").json["part"]
    assert (part["designation"], part["adapter_sleeve"], part["shaft_mm"]) == ("SN 3044", "OH 3044 H", 200)
    refused = run("select-housing --bearing '22240 CCK/W33' --part 'SN 3044'")
    assert (refused.status, "360 mm  340 mm" in refused.out) == (1, True)
    # An SN 3048 has the right seat, but is not listed for this bearing.
    assert run("select-housing --bearing '22240 CCK/W33' --manufacturer SKF").status == 1
    assert run("select-housing --bearing '23044 CC/W33'").status == 1
