"""Which design each selection is a part of, so that a load finds the designs that it could affect."""

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"


def upgrade() -> None:
    op.create_table(
        "design_selections",
        sa.Column("selection_id", sa.Integer, sa.ForeignKey("selections.id"), primary_key=True),
        sa.Column("design_id", sa.Integer, sa.ForeignKey("designs.id"), nullable=False),
    )
    op.create_index("ix_design_selections_design", "design_selections", ["design_id"])
