"""Couplings, backstops, air springs, motors, materials and housings."""

import sqlalchemy as sa

from catalog.db.ddl_v1 import create_catalog_table, create_part_table

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    create_part_table(
        "couplings",
        {
            "type": "text?",
            "rated_torque_nm": "positive",
            "peak_torque_nm": "positive?",
            "min_bore_mm": "positive?",
            "max_bore_mm": "positive?",
            "max_speed_rpm": "positive?",
            "max_speed_balanced_rpm": "positive?",
            "outside_diameter_mm": "positive?",
            "length_mm": "positive?",
            "inertia_kg_m2": "positive?",
        },
        sa.CheckConstraint("min_bore_mm <= max_bore_mm", name="ck_couplings_bores"),
    )
    create_part_table(
        "backstops",
        {
            "element": "text?",
            "bore_mm": "positive?",
            "max_bore_mm": "positive?",
            "rated_torque_nm": "positive",
            "max_drive_speed_rpm": "positive?",
            "lift_off_speed_rpm": "positive?",
            "max_overrunning_speed_rpm": "positive?",
            "outside_diameter_mm": "positive?",
            "width_mm": "positive?",
        },
    )
    create_part_table(
        "air_springs",
        {
            "height_mm": "positive",
            "pressure_bar": "positive",
            "force_n": "positive",
            "rate_n_per_mm": "positive?",
            "natural_frequency_hz": "positive?",
            "volume_l": "positive?",
            "design_height_mm": "positive?",
            "max_pressure_bar": "positive?",
            "min_height_mm": "positive?",
            "max_height_mm": "positive?",
            "outside_diameter_mm": "positive?",
        },
    )
    create_part_table(
        "motors",
        {
            "poles": "positive",
            "frequency_hz": "positive?",
            "power_kw": "positive",
            "frame": "text?",
            "speed_rpm": "positive",
            "rated_torque_nm": "positive?",
            "starting_torque_ratio": "positive?",
            "breakdown_torque_ratio": "positive?",
            "shaft_mm": "positive?",
        },
    )
    create_part_table(
        "materials",
        {
            "family": "text?",
            "condition": "text?",
            "elastic_modulus_gpa": "positive?",
            "yield_mpa": "positive?",
            "tensile_mpa": "positive?",
            "bending_fatigue_mpa": "positive?",
            "fatigue_environment": "text?",
            "allowable_bending_mpa": "positive?",
            "allowable_shear_mpa": "positive?",
            "gear_root_allowable_mpa": "positive?",
            "elongation_percent": "positive?",
            "hardness_hb": "positive?",
            "hardness_hv": "positive?",
            "density_kg_m3": "positive?",
            "max_section_mm": "positive?",
        },
        sa.CheckConstraint("yield_mpa <= tensile_mpa", name="ck_materials_strengths"),
    )
    create_catalog_table(
        "near_equivalents",
        {
            "sae": "text?",
            "en_name": "text",
            "en_number": "text?",
            "jis": "text?",
        },
    )
    create_part_table(
        "housings",
        {
            "shaft_mm": "positive?",
            "bearing": "text",
            "bearing_seat_mm": "positive?",
            "adapter_sleeve": "text?",
            "locating_ring": "text?",
        },
    )
