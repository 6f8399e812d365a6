"""Sources, bearings, reducers, service factors and stored selections."""

import sqlalchemy as sa
from alembic import op

from catalog.db.ddl_v1 import create_catalog_table, create_part_table, create_table, make_permanent

revision = "0001"
down_revision = None


def upgrade() -> None:
    create_table(
        "catalog_state",
        {"id": "integer", "parts_version": "integer", "seed_version": "integer"},
        sa.CheckConstraint("id = 1", name="ck_catalog_state_one_row"),
    )
    op.execute("INSERT INTO catalog_state (id, parts_version, seed_version) VALUES (1, 0, 0)")
    _create_parts()
    _create_records()


def _create_parts() -> None:
    create_table(
        "sources",
        {
            "id": "integer",
            "family": "text",
            "manufacturer": "text",
            "edition": "text",
            "file": "text",
            "file_sha256": "text",
            "loaded_at": "text",
            "status": "text",
            "credit": "text?",
            "built_in": "flag",
            "row_count": "integer",
        },
        sa.CheckConstraint("status IN ('active', 'withdrawn', 'replaced')", name="ck_sources_status"),
    )
    op.execute(
        "CREATE VIEW v_sources AS SELECT id, family, manufacturer, edition, file, file_sha256, loaded_at, "
        "status, credit, built_in, row_count FROM sources"
    )
    create_part_table(
        "bearings",
        {
            "type": "text",
            "sealing": "text?",
            "tapered_bore": "flag",
            "bore_mm": "positive",
            "outside_diameter_mm": "positive",
            "width_mm": "positive",
            "c_kn": "positive",
            "c0_kn": "positive?",
            "pu_kn": "positive?",
            "speed_grease_rpm": "positive?",
            "speed_oil_rpm": "positive?",
            "reference_speed_rpm": "positive?",
            "limiting_speed_rpm": "positive?",
            "f0": "positive?",
            "contact_angle_deg": "positive?",
            "e": "positive?",
            "y": "positive?",
            "y1": "positive?",
            "y2": "positive?",
            "y0": "positive?",
        },
        sa.CheckConstraint("bore_mm < outside_diameter_mm", name="ck_bearings_diameters"),
    )
    op.create_index("ix_bearings_bore", "bearings", ["bore_mm"])
    create_part_table(
        "reducers",
        {
            "type": "text?",
            "ratio": "positive",
            "exact_ratio": "positive?",
            "input_speed_rpm": "positive?",
            "input_power_kw": "positive?",
            "output_torque_nm": "positive",
            "thermal_power_kw": "positive?",
            "no_thermal_limit": "flag?",
            "efficiency": "positive?",
            "max_overhung_load_n": "positive?",
            "input_shaft_mm": "positive?",
            "output_shaft_mm": "positive?",
            "length_mm": "positive?",
        },
        sa.CheckConstraint("efficiency <= 1", name="ck_reducers_efficiency_at_most_1"),
    )
    create_catalog_table(
        "service_factors",
        {
            "family": "text",
            "factor_table": "text",
            "driver": "text?",
            "application": "text?",
            "load_class": "text?",
            "up_to": "positive?",
            "always_over_10_hours": "flag?",
            "factor": "positive?",
            "status": "text",
        },
        sa.CheckConstraint("factor IS NULL OR status = 'given'", name="ck_service_factors_only_given"),
    )


def _create_records() -> None:
    create_table(
        "selections",
        {
            "id": "integer",
            "created_at": "text",
            "family": "text",
            "status": "text",
            "manufacturer": "text?",
            "designation": "text?",
            "governing_check": "text?",
            "utilisation": "real?",
            "project": "text?",
            "note": "text?",
            "method_version": "text",
            "duty": "text",
            "record": "text",
        },
    )
    op.create_index("ix_selections_project", "selections", ["project"])
    create_table(
        "checks",
        {
            "selection_id": "integer",
            "position": "integer",
            "name": "text",
            "demand": "real?",
            "capacity": "real?",
            "unit": "text",
            "utilisation": "real?",
            "status": "text",
            "essential": "flag",
            "reason": "text?",
        },
        sa.ForeignKeyConstraint(["selection_id"], ["selections.id"], name="fk_checks_selection"),
        sa.CheckConstraint("status IN ('pass', 'fail', 'not_checked')", name="ck_checks_status"),
        key=("selection_id", "position"),
    )
    make_permanent("selections")
    make_permanent("checks")
    op.execute(
        "CREATE VIEW v_selections AS SELECT id, created_at, family, status, manufacturer, designation, "
        "governing_check, utilisation, project, note, method_version, duty, record FROM selections"
    )
    op.execute(
        "CREATE VIEW v_checks AS SELECT selection_id, position, name, demand, capacity, unit, utilisation, "
        "status, essential, reason FROM checks"
    )
