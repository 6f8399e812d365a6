"""An index of bearings by size, columns for makers' limits, the pages of rows, and the reach of selections."""

import sqlalchemy as sa
from alembic import op

from catalog.db.ddl_v2 import add_columns

revision = "0004"
down_revision = "0003"

_COLUMNS = {
    "bearings": {"x2": "positive", "outer_ring_width_mm": "positive", "raceway_diameter_mm": "positive"},
    "housings": {
        "type": "text",
        "centre_height_mm": "positive",
        "bolt_spacing_mm": "positive",
        "bolt": "text",
    },
    "reducers": {
        "no_overhung_load": "flag",
        "centre_distance_mm": "positive",
        "static_efficiency": "positive",
        "peak_output_torque_nm": "positive",
        "max_input_speed_rpm": "positive",
        "backlash_arcmin": "positive",
        "input_inertia_kg_m2": "positive",
    },
    "couplings": {
        "axial_misalignment_mm": "positive",
        "radial_misalignment_mm": "positive",
        "angular_misalignment_deg": "positive",
        "torsional_stiffness_nm_per_deg": "positive",
    },
    "backstops": {"peak_torque_ratio": "positive", "max_outer_overrunning_speed_rpm": "positive"},
    "motors": {
        "inertia_kg_m2": "positive",
        "efficiency_percent": "positive",
        "efficiency_class": "text",
        "starting_current_ratio": "positive",
        "current_at_400v_a": "positive",
        "power_factor": "positive",
    },
    "materials": {
        "section_over_mm": "positive",
        "size_group": "text",
        "axial_fatigue_mpa": "positive",
        "torsion_fatigue_mpa": "positive",
    },
    "service_factors": {
        "applies_to": "text",
        "starts_per_hour": "positive",
        "ambient_c": "positive",
        "max_torque_nm": "positive",
        "max_power_kw": "positive",
        "against_peak": "flag",
    },
}


def upgrade() -> None:
    op.execute(
        "CREATE INDEX ix_bearings_size ON bearings "
        "((outside_diameter_mm * outside_diameter_mm * width_mm), type, c_kn, tapered_bore, is_current)"
    )
    for table, columns in _COLUMNS.items():
        add_columns(table, columns)
    op.create_table(
        "source_pages",
        sa.Column("source_id", sa.Integer, sa.ForeignKey("sources.id"), primary_key=True),
        sa.Column("source_row", sa.Integer, primary_key=True),
        sa.Column("page", sa.Integer, nullable=False),
    )
    op.execute("CREATE VIEW v_source_pages AS SELECT source_id, source_row, page FROM source_pages")
    real: sa.Double[float] = sa.Double().with_variant(sa.REAL(), "sqlite")
    op.create_table(
        "selection_reaches",
        sa.Column("selection_id", sa.Integer, sa.ForeignKey("selections.id"), primary_key=True),
        sa.Column("family", sa.Text, nullable=False),
        sa.Column("lookup", sa.Text),
        sa.Column("kind", sa.Text),
        *(sa.Column(name, real) for name in ("fit_low", "fit_high", "least_rating", "largest_size")),
    )
    op.create_index("ix_selection_reaches_part", "selection_reaches", ["lookup", "family"])
    op.create_index(
        "ix_selection_reaches_bounds",
        "selection_reaches",
        ["family", "largest_size", "fit_low", "fit_high", "least_rating", "kind"],
    )
