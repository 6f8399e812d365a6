"""The loads of each stored bearing selection, so that a load of bearings can be held against all of them at once."""

import sqlalchemy as sa
from alembic import op

from catalog.db.ddl_v1 import REAL

revision = "0008"
down_revision = "0007"


def upgrade() -> None:
    for name in ("radial_kn", "axial_kn", "speed_rpm", "million_revolutions", "static_safety", "is_oiled"):
        op.add_column("selection_reaches", sa.Column(name, REAL))
    # A reach is only an index of its record. Those that are missing are worked out again after a migration.
    op.execute("DELETE FROM selection_reaches WHERE family = 'bearing'")
