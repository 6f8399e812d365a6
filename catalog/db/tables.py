"""The SQLAlchemy tables. The migrations create them, and a test holds the two to each other."""

import dataclasses
from datetime import UTC, datetime
from functools import cache
from typing import Any

import sqlalchemy as sa

from catalog.db.rows import RowTable

# The newest migration. Kept here so that opening an up-to-date database needs no Alembic.
SCHEMA_REVISION = "0011"

metadata = sa.MetaData()
_REAL: sa.Double[float] = sa.Double().with_variant(sa.REAL(), "sqlite")
_TYPES: dict[type, sa.types.TypeEngine[Any]] = {str: sa.Text(), float: _REAL, bool: sa.Integer()}


def now() -> str:
    """The time as every table stores it: ISO 8601, in UTC."""
    return datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


def _texts(*names: str, nullable: bool = False) -> list[sa.Column[str]]:
    return [sa.Column(name, sa.Text, nullable=nullable) for name in names]


def _id() -> sa.Column[int]:
    return sa.Column("id", sa.Integer, primary_key=True)


# One row. `parts_version` rises with every change to the parts, which tells readers to drop their caches.
state = sa.Table(
    "catalog_state",
    metadata,
    _id(),
    sa.Column("parts_version", sa.Integer, nullable=False),
    sa.Column("seed_version", sa.Integer, nullable=False),
)
sources = sa.Table(
    "sources",
    metadata,
    _id(),
    *_texts("family", "manufacturer", "edition", "file", "file_sha256", "loaded_at", "status"),
    *_texts("credit", nullable=True),
    sa.Column("built_in", sa.Integer, nullable=False),
    sa.Column("row_count", sa.Integer, nullable=False),
)
# The page of a PDF on which a source's row stands.
source_pages = sa.Table(
    "source_pages",
    metadata,
    sa.Column("source_id", sa.Integer, sa.ForeignKey("sources.id"), primary_key=True),
    sa.Column("source_row", sa.Integer, primary_key=True),
    sa.Column("page", sa.Integer, nullable=False),
)
selections = sa.Table(
    "selections",
    metadata,
    _id(),
    *_texts("created_at", "family", "status", "method_version", "duty", "record"),
    *_texts("manufacturer", "designation", "governing_check", "project", "note", nullable=True),
    sa.Column("utilisation", _REAL),
    # The record's own, as JSON. NULL before format 0005, when every pick was simply the smallest.
    *_texts("preference", nullable=True),
)
checks = sa.Table(
    "checks",
    metadata,
    sa.Column("selection_id", sa.Integer, sa.ForeignKey("selections.id"), primary_key=True),
    sa.Column("position", sa.Integer, primary_key=True),
    *_texts("name", "unit", "status"),
    *_texts("reason", nullable=True),
    *(sa.Column(name, _REAL) for name in ("demand", "capacity", "utilisation")),
    sa.Column("essential", sa.Integer, nullable=False),
)
# What a reach holds of a bearing's steady load. NULL where it is not known, or bounds nothing.
BEARING_LOADS = ("radial_kn", "axial_kn", "speed_rpm", "million_revolutions", "static_safety", "is_oiled")
# Which changes to the parts could change a selection: see `selectors.reach`.
reaches = sa.Table(
    "selection_reaches",
    metadata,
    sa.Column("selection_id", sa.Integer, sa.ForeignKey("selections.id"), primary_key=True),
    *_texts("family"),
    *_texts("lookup", "kind", nullable=True),
    *(sa.Column(name, _REAL) for name in ("fit_low", "fit_high", "least_rating", "largest_size")),
    *(sa.Column(name, _REAL) for name in BEARING_LOADS),
    sa.Index("ix_selection_reaches_part", "lookup", "family"),
    sa.Index(
        "ix_selection_reaches_bounds", "family", "largest_size", "fit_low", "fit_high", "least_rating", "kind"
    ),
)
# A shop's makers, in order: see `selectors.preference`.
preferred_makers = sa.Table(
    "preferred_makers",
    metadata,
    sa.Column("family", sa.Text, primary_key=True),
    sa.Column("position", sa.Integer, primary_key=True),
    *_texts("manufacturer"),
)
designs = sa.Table("designs", metadata, _id(), *_texts("created_at", "name", "status", "record"))
design_selections = sa.Table(
    "design_selections",
    metadata,
    sa.Column("selection_id", sa.Integer, sa.ForeignKey("selections.id"), primary_key=True),
    sa.Column("design_id", sa.Integer, sa.ForeignKey("designs.id"), nullable=False),
    sa.Index("ix_design_selections_design", "design_id"),
)
# `record` and `revises` are names such as "7" and "D3": see `catalog.filing`.
filings = sa.Table(
    "filings",
    metadata,
    sa.Column("record", sa.Text, primary_key=True),
    *_texts(
        "project", "item", "revision", "by_whom", "checked_by", "revises", "form", "version", nullable=True
    ),
    *_texts("typed"),
    sa.Index("ix_filings_project", "project"),
    sa.Index("ix_filings_revises", "revises", unique=True),
)


@cache
def sql_table(table: RowTable[Any]) -> sa.Table:
    """The SQL table of a row model. Rows are only ever added; `is_current` marks those in force."""
    may_be_null = {field.name for field in dataclasses.fields(table.model) if field.default is None}
    return sa.Table(
        table.sql_name,
        metadata,
        _id(),
        sa.Column("source_id", sa.Integer, sa.ForeignKey("sources.id"), nullable=False),
        sa.Column("source_row", sa.Integer, nullable=False),
        sa.Column("is_current", sa.Integer, nullable=False),
        # The designation as it is searched for: see `names.squash`.
        sa.Column("lookup", sa.Text, nullable=False),
        *(
            sa.Column(c.name, _TYPES[c.python_type], nullable=c.name in may_be_null)
            for c in table.columns.values()
        ),
    )
