"""Loads the built-in catalog.

Its files are in the export format, and are read as they stand, so that the first command is quick. A test
holds this reading to that of the loader, with all its checks.
"""

import csv
import hashlib
import io
from collections.abc import Callable
from typing import Any

import sqlalchemy as sa

from catalog import selectors
from catalog.db.resources import folder
from catalog.db.rows import R, RowTable
from catalog.db.stock import Stock
from catalog.loading.store import Origin, Store, retire
from catalog.names import squash

_READERS: dict[type, Callable[[str], Any]] = {str: str, float: float, bool: {"yes": True, "no": False}.get}


def read_seed(table: RowTable[R], data: bytes) -> list[R]:
    lines = csv.reader(io.StringIO(data.decode(), newline=""))
    columns = [(name, _READERS[table.columns[name].python_type]) for name in next(lines)]
    rows = []
    for number, cells in enumerate(lines, start=2):
        figures = {name: read(cell) for (name, read), cell in zip(columns, cells, strict=True) if cell}
        rows.append(table.model(**figures, source_row=number))
    return rows


def seed(connection: sa.Connection) -> None:
    """Bring the built-in rows up to date. The user's rows, and the user's withdrawals, stay as they are."""
    with (folder("seeds") / "sources.csv").open(encoding="utf-8", newline="") as listing:
        listed = list(csv.DictReader(listing))
    stored = [source for source in Stock(connection).sources().values() if source.built_in]
    for name in selectors.TABLES:
        table = selectors.table(name)
        path = folder("seeds") / f"{table.sql_name}.csv"
        data = path.read_bytes()
        digest = hashlib.sha256(data).hexdigest()
        own = [source for source in stored if source.family == name and source.status != "replaced"]
        active = [source for source in own if source.status == "active"]
        if active and all(source.file_sha256 == digest for source in active):
            continue
        withdrawn = {
            (squash(source.manufacturer), source.edition) for source in own if source.status == "withdrawn"
        }
        rows = read_seed(table, data)
        if withdrawn:
            rows = [row for row in rows if (squash(row.manufacturer), row.edition) not in withdrawn]
        credits = {
            (squash(row["manufacturer"]), row["edition"]): row["credit"]
            for row in listed
            if row["family"] == name
        }
        retire(connection, table, [source.id for source in active], "replaced")
        Store(connection, table).add_built_in(rows, Origin(path.name, digest, credits))
