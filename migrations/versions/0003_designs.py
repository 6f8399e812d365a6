"""Stored designs."""

from alembic import op

from catalog.db.ddl_v1 import create_table, make_permanent

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    create_table(
        "designs", {"id": "integer", "created_at": "text", "name": "text", "status": "text", "record": "text"}
    )
    op.create_index("ix_designs_name", "designs", ["name"])
    make_permanent("designs")
    op.execute("CREATE VIEW v_designs AS SELECT id, created_at, name, status, record FROM designs")
