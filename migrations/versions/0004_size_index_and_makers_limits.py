"""An index of bearings by size, and columns for makers' limits and product lines."""

from alembic import op

from catalog.db.ddl_v2 import add_columns

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    op.execute(
        "CREATE INDEX ix_bearings_size ON bearings "
        "((outside_diameter_mm * outside_diameter_mm * width_mm), type, c_kn, tapered_bore, is_current)"
    )
    add_columns("bearings", dict.fromkeys(("x2", "outer_ring_width_mm", "raceway_diameter_mm"), "positive"))
    add_columns(
        "housings",
        {"type": "text", "centre_height_mm": "positive", "bolt_spacing_mm": "positive", "bolt": "text"},
    )
