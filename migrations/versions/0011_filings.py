"""How each record is filed: its title block, the inputs as they were typed, and the record that it revises."""

import sqlalchemy as sa
from alembic import op

from catalog.db.ddl_v1 import make_permanent

revision = "0011"
down_revision = "0010"
_OPTIONAL = ("project", "item", "revision", "by_whom", "checked_by", "revises", "form", "version")


def upgrade() -> None:
    op.create_table(
        "filings",
        sa.Column("record", sa.Text, primary_key=True),
        *(sa.Column(name, sa.Text) for name in _OPTIONAL),
        sa.Column("typed", sa.Text, nullable=False),
    )
    op.create_index("ix_filings_project", "filings", ["project"])
    # A record has one successor at most, so that two people cannot both write its next revision.
    op.create_index("ix_filings_revises", "filings", ["revises"], unique=True)
    make_permanent("filings")
