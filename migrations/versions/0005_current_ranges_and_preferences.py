"""Columns for current gear units, motors and couplings; the units' motor frames; a shop's makers."""

import sqlalchemy as sa
from alembic import op

from catalog.db.ddl_v1 import REAL, create_catalog_table, create_table
from catalog.db.ddl_v2 import add_columns

revision = "0005"
down_revision = "0004"

_COLUMNS = {
    "reducers": {
        "stages": "positive",
        "hollow_bore_mm": "positive",
        "other_hollow_bore_mm": "positive",
        "shrink_disc_bore_mm": "positive",
        "thermal_ambient_c": "positive",
        "thermal_power_at_30_c_kw": "positive",
        "thermal_power_at_40_c_kw": "positive",
        "thermal_power_at_50_c_kw": "positive",
        "thermal_power_fan_kw": "positive",
        "check_heat": "flag",
        "max_overhung_load_hollow_n": "positive",
        "max_input_overhung_load_n": "positive",
        "reduced_backlash_arcmin": "positive",
    },
    "motors": {
        "pull_up_torque_ratio": "positive",
        "efficiency_75_percent": "positive",
        "efficiency_50_percent": "positive",
        "standard_brake": "text",
        "standard_brake_torque_nm": "positive",
        "is_specification": "flag",
        "max_load_inertia_kg_m2": "positive",
    },
    "service_factors": {
        "applies_when": "text",
        "duty_percent": "positive",
        "max_inertia_ratio": "positive",
        "total_hours": "positive",
    },
}
_WITH_LOOKUPS = ("bearings", "reducers", "couplings", "backstops", "air_springs", "motors", "materials",
                 "housings", "selection_reaches")  # fmt: skip


def upgrade() -> None:
    for table, columns in _COLUMNS.items():
        add_columns(table, columns)
    _add_temperature_range()
    create_catalog_table(
        "motor_frames",
        {
            "designation": "text",
            "ratio": "positive",
            "iec_frame": "text",
            "output_torque_nm": "positive?",
            "ordered_as": "text?",
            "flanges": "text?",
            "mass_with_adapter_kg": "positive?",
        },
    )
    create_table(
        "preferred_makers",
        {"family": "text", "position": "integer", "manufacturer": "text"},
        key=("family", "position"),
    )
    op.execute(
        "CREATE VIEW v_preferred_makers AS SELECT family, position, manufacturer FROM preferred_makers"
    )
    op.add_column("selections", sa.Column("preference", sa.Text))
    # Names are now compared with the dotless i as an i.
    for table in _WITH_LOOKUPS:
        op.execute(
            f"UPDATE {table} SET lookup = replace(lookup, 'ı', 'i') WHERE lookup <> replace(lookup, 'ı', 'i')"
        )


def _add_temperature_range() -> None:
    """`add_columns` makes no column that may be negative."""
    connection = op.get_bind()
    shown = [column["name"] for column in sa.inspect(connection).get_columns("v_couplings")]
    for name in ("min_temperature_c", "max_temperature_c"):
        op.add_column("couplings", sa.Column(name, REAL))
        shown.append(name)
    selected = ", ".join(f'"{name}"' for name in shown)
    if connection.dialect.name == "sqlite":
        op.execute("DROP VIEW v_couplings")
        create = "CREATE VIEW"
    else:
        create = "CREATE OR REPLACE VIEW"
    op.execute(f"{create} v_couplings AS SELECT {selected} FROM couplings WHERE is_current = 1")
