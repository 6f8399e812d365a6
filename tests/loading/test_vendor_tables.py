"""Other people's real tables, from the folder that CATALOG_VENDOR_TABLES names. They are not ours to ship."""

import os
from pathlib import Path

import pytest
from conftest import near

from catalog import InputError

FOLDER = os.environ.get("CATALOG_VENDOR_TABLES")
pytestmark = pytest.mark.skipif(not FOLDER, reason="CATALOG_VENDOR_TABLES is not set")


def bearing(bore, diameter, width, rating, **more):
    return {"bore_mm": bore, "outside_diameter_mm": diameter, "width_mm": width, "c_kn": rating} | more


FA_4 = {"rated_torque_nm": 373, "max_speed_rpm": 3750, "max_bore_mm": 45}
# File → family, options, (rows loaded, rows rejected), a designation and its figures.
CASES = {
    "skf_deep_groove.csv": ("bearing", {}, (780, 2), "6309", bearing(45, 100, 25, 55.3, c0_kn=31.5)),
    "skf_cylindrical_de.csv": ("bearing", {}, (555, 1), "NU 210 ECP", bearing(50, 90, 20, 73.5, c0_kn=69.5)),
    "skf_five_types.xlsx": ("bearing", {}, (2189, 0), "22216 E", bearing(80, 140, 33, 243, c0_kn=270, pu_kn=29)),
    "skf_no_static_rating.xlsx": (
        "bearing", {}, (341, 0), "N 1008 KPHA/HC5SP", bearing(40, 68, 15, 23.3, speed_grease_rpm=32_000),
    ),
    "skf_bore_left_blank.xlsx": ("bearing", {"fill_down": True}, (65, 1), "6204", bearing(20, 47, 14, 13.5)),
    "deep_groove_ru.csv": ("bearing", {}, (32, 0), "6205", bearing(25, 52, 15, 14, c0_kn=7.8)),
    "gost_ball_and_tapered.csv": ("bearing", {}, (37, 0), "7205", {"c_kn": 23.9, "e": 0.36, "y": 1.666}),
    "timken_c90.csv": ("bearing", {}, (43, 0), "30205", bearing(25, 52, 16.25, 31.6)),
    "tapered_prefixed_headers.csv": ("bearing", {}, (27, 0), "30302 J2", bearing(15, 42, 14.25, 22.4, c0_kn=20)),
    "skf_cylindrical_si.csv": (
        "bearing", {}, (1442, 0), "NU 210 ECP", bearing(50, 90, 20, 73.5, limiting_speed_rpm=9000),
    ),
    "couplings_es.csv": ("coupling", {}, (11, 0), "FA 4", FA_4),
    "couplings_es.xls": ("coupling", {}, (11, 0), "FA 4", FA_4),
    "skf_from_pdf.xlsx": ("bearing", {}, None, "NU 202 ECP", bearing(15, 35, 11, 12.5)),
    "tapered_cone_cup.csv": ("bearing", {}, (18, 1), "30205", {"c_kn": 31.6}),
    "bearings_zh.db": ("bearing", {"sheet": "all"}, None, "29412", {"width_mm": 42}),
    "ntn_si.json": ("bearing", {}, None, "16001JRX - NTN", {"width_mm": 7}),
    "schaeffler_si.json": ("bearing", {}, None, "7205-B-XL-TVP", {"contact_angle_deg": 40}),
    "couplings_merged_es.xlsx": ("coupling", {}, None, "FAS NG 4", {"rated_torque_nm": 1106}),
    "couplings_merged_es.xls": ("coupling", {}, None, "FA 1", {"rated_torque_nm": 29}),
    "motors_two_mains.csv": ("motor", {}, None, "K90S2", {"speed_rpm": 2845, "frequency_hz": 50}),
    "steels_two_units.csv": ("material", {}, None, "G10060", {"tensile_mpa": 300}),
    "steels_symbols_vi.csv": ("material", {}, (5, 0), "Thép 45", {"tensile_mpa": 750}),
    "aluminium.csv": ("material", {}, (14, 0), "2024", {"tensile_mpa": 482}),
    "materials_sheets.xlsx": ("material", {"sheet": "steel"}, None, "1020 HOT-ROLLED", {"tensile_mpa": 379}),
    "nord_worm_inch.csv": (
        "reducer",
        {"rating_factor": "service_factor_cat"},
        (625, 0), "SK 1SI75 - 180TC - 112MH/4", {"ratio": 5, "output_torque_nm": 196.5},
    ),
    "maxon_gearheads.csv": (
        "reducer", {"unit": {"torque": "Nm", "mass": "kg"}}, (1897, 0), "MM_110309", {"output_torque_nm": 0.015},
    ),
    "materials.csv": ("material", {}, (1404, 144), "Steel SAE 4140", {"tensile_mpa": 1020, "yield_mpa": 655}),
}  # fmt: skip


@pytest.mark.parametrize("name", CASES)
def test_real_table(cat, name):
    family, options, counts, designation, figures = CASES[name]
    report = cat.load(family, Path(FOLDER) / name, manufacturer="Vendor", skip_invalid=True, **options)
    assert counts in (None, (report.added, len(report.rejected)))
    rows = cat.part_rows(family, designation=designation)[0]
    read = [{field: row[field] for field in figures} for row in rows if row["source_id"] in report.sources]
    assert near(figures, 1e-3) in read


def test_servo_motors_are_refused(cat):
    with pytest.raises(InputError, match="only induction motors"):
        cat.load("motor", Path(FOLDER) / "motors_servo.csv", manufacturer="Vendor")


def test_an_output_speed_without_an_input_speed_is_asked_about(cat):
    with pytest.raises(InputError, match="--set input_speed"):
        cat.load("reducer", Path(FOLDER) / "nord_output_speed.csv", manufacturer="Vendor")
