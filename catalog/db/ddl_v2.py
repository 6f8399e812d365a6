"""More building blocks of migrations. Like ddl_v1, they never change once released."""

from collections.abc import Mapping

import sqlalchemy as sa
from alembic import op

_RULES = {"positive": "{0} > 0 AND {0} <= 1e12", "flag": "{0} IN (0, 1)"}


def add_columns(table: str, columns: Mapping[str, str]) -> None:
    """Add text, positive or flag columns that may be NULL, to a catalog table and to the end of its view."""
    connection = op.get_bind()
    is_sqlite = connection.dialect.name == "sqlite"
    types = {"text": "TEXT", "flag": "INTEGER", "positive": "REAL" if is_sqlite else "DOUBLE PRECISION"}
    shown = [column["name"] for column in sa.inspect(connection).get_columns(f"v_{table}")]
    for name, kind in columns.items():
        rule = f" CONSTRAINT ck_{table}_{name} CHECK ({_RULES[kind].format(name)})" if kind in _RULES else ""
        op.execute(f"ALTER TABLE {table} ADD COLUMN {name} {types[kind]}{rule}")
    selected = ", ".join(f'"{name}"' for name in (*shown, *columns))
    if is_sqlite:
        op.execute(f"DROP VIEW v_{table}")
    # Replacing a PostgreSQL view keeps its grants, and the users' views that are built on it.
    create = "CREATE VIEW" if is_sqlite else "CREATE OR REPLACE VIEW"
    op.execute(f"{create} v_{table} AS SELECT {selected} FROM {table} WHERE is_current = 1")
