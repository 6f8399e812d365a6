"""Building blocks of migrations. Released migrations use them, so they never change: add a ddl_v2 instead."""

from collections.abc import Mapping
from typing import Any

import sqlalchemy as sa
from alembic import op

# STRICT tables take only the type names INTEGER, REAL, TEXT, BLOB and ANY.
REAL: sa.Double[float] = sa.Double().with_variant(sa.REAL(), "sqlite")
_TYPES: dict[str, sa.types.TypeEngine[Any]] = {
    "text": sa.Text(),
    "real": REAL,
    "positive": REAL,
    "integer": sa.Integer(),
    "flag": sa.Integer(),
}
_RULES = {"positive": "{0} > 0 AND {0} <= 1e12", "flag": "{0} IN (0, 1)"}


def create_table(
    name: str, columns: Mapping[str, str], *constraints: Any, key: tuple[str, ...] = ("id",)
) -> None:
    """A STRICT table. Each column is text, real, positive, integer or flag; a final ? lets it be NULL."""
    items: list[Any] = [sa.PrimaryKeyConstraint(*key, name=f"pk_{name}")]
    for column, declared in columns.items():
        kind = declared.removesuffix("?")
        items.append(sa.Column(column, _TYPES[kind], nullable=kind != declared))
        if kind in _RULES:
            items.append(sa.CheckConstraint(_RULES[kind].format(column), name=f"ck_{name}_{column}"))
    op.create_table(name, *items, *constraints, sqlite_strict=True)


def create_catalog_table(name: str, columns: Mapping[str, str], *constraints: Any) -> None:
    """A table of loaded rows, with its index and its view of the rows in force."""
    shown = {"manufacturer": "text", "edition": "text", **columns, "note": "text?"}
    provenance = {"source_id": "integer", "source_row": "integer"}
    create_table(
        name,
        {"id": "integer", **provenance, "is_current": "flag", "lookup": "text", **shown},
        sa.ForeignKeyConstraint(["source_id"], ["sources.id"], name=f"fk_{name}_source"),
        *constraints,
    )
    op.create_index(f"ix_{name}_lookup", name, ["lookup"])
    selected = ", ".join(f'"{column}"' for column in (*shown, *provenance))
    op.execute(f"CREATE VIEW v_{name} AS SELECT {selected} FROM {name} WHERE is_current = 1")


def create_part_table(name: str, columns: Mapping[str, str], *constraints: Any) -> None:
    part = {"designation": "text", **columns, "mass_kg": "positive?", "price": "positive?"}
    create_catalog_table(name, part, *constraints)


def make_permanent(table: str) -> None:
    """Refuse every change to the table's rows, and their deletion."""
    message = "a stored record is never changed or deleted"
    if op.get_bind().dialect.name == "sqlite":
        for event in ("update", "delete"):
            op.execute(
                f"CREATE TRIGGER {table}_no_{event} BEFORE {event} ON {table} "
                f"BEGIN SELECT RAISE(ABORT, '{message}'); END"
            )
        return
    op.execute(
        "CREATE OR REPLACE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql "
        f"AS $$ BEGIN RAISE EXCEPTION '{message}'; END $$"
    )
    op.execute(
        f"CREATE TRIGGER {table}_permanent BEFORE UPDATE OR DELETE OR TRUNCATE ON {table} "
        "FOR EACH STATEMENT EXECUTE FUNCTION refuse_change()"
    )
