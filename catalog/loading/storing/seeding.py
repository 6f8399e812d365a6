"""Loads the built-in catalog.

Its files are in the export format, and are read as they stand, so that the first command is quick. A test
holds this reading to that of the loader, with all its checks.
"""

import csv
import hashlib
import io
from collections.abc import Callable, Sequence
from typing import Any

import sqlalchemy as sa

from catalog import selectors
from catalog.db.resources import folder, rows_of
from catalog.db.rows import RowTable
from catalog.db.stock import Stock
from catalog.db.tables import preferred_makers, sources, sql_table
from catalog.loading.storing.store import Edition, Origin, Store, set_status
from catalog.names import squash

_READERS: dict[type, Callable[[str], Any]] = {str: str, float: float, bool: {"yes": True, "no": False}.get}


def _editions_in(table: RowTable[Any], data: bytes) -> list[Edition]:
    lines = csv.reader(io.StringIO(data.decode(), newline=""))
    _, _, *names = next(lines)
    groups: dict[tuple[str, str], dict[int, list[str]]] = {}
    for number, cells in enumerate(lines, start=2):
        groups.setdefault((cells[0], cells[1]), {})[number] = cells
    editions = []
    for (maker, edition), rows in groups.items():
        _, _, *columns = zip(*rows.values(), strict=True)
        read = {
            name: _read(table, name, cells) for name, cells in zip(names, columns, strict=True) if any(cells)
        }
        editions.append(Edition(maker, edition, list(rows), read))
    return editions


def _read(table: RowTable[Any], name: str, cells: Sequence[str]) -> list[Any]:
    """Most cells repeat others, so each text is read once."""
    read = _READERS[table.columns[name].python_type]
    values = {text: read(text) for text in set(cells) if text}
    return list(map(values.get, cells))


def _listed_sources() -> list[dict[str, str]]:
    return rows_of(folder("seeds") / "sources.csv")


def respell_makers(connection: sa.Connection) -> dict[str, str]:
    """Give a maker that becomes built in the built-in spelling, as a table that is loaded afterwards would get.

    A maker has one spelling throughout, since that ties its parts to its factor tables and editions.
    Returns the old spellings, each with its new one.
    """
    built_in = {squash(row["manufacturer"]): row["manufacturer"] for row in _listed_sources()}
    stored = connection.scalars(sa.select(sources.c.manufacturer).distinct())
    respelt = {old: built_in[squash(old)] for old in sorted(stored) if built_in.get(squash(old), old) != old}
    for old, new in respelt.items():
        for table in (sources, preferred_makers, *(sql_table(selectors.table(n)) for n in selectors.TABLES)):
            connection.execute(table.update().where(table.c.manufacturer == old).values(manufacturer=new))
    return respelt


def seed(connection: sa.Connection) -> None:
    """Bring the built-in rows up to date. The user's rows, and the user's withdrawals, stay as they are."""
    listed = _listed_sources()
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
        editions = [e for e in _editions_in(table, data) if (squash(e.manufacturer), e.name) not in withdrawn]
        credits = {
            (squash(row["manufacturer"]), row["edition"]): row["credit"]
            for row in listed
            if row["family"] == name
        }
        if active:
            set_status(connection, table, [source.id for source in active], "replaced")
        Store(connection, table).add_built_in(editions, Origin(path.name, digest, credits))
