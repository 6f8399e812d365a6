"""Loads the built-in catalog, through the same reader and checks as a user's table."""

import csv
import hashlib

import sqlalchemy as sa

from catalog import selectors
from catalog.db.resources import folder
from catalog.db.stock import Stock
from catalog.loading.options import LoadOptions
from catalog.loading.parts import read_parts
from catalog.loading.progress import quiet
from catalog.loading.store import Origin, Store, retire
from catalog.names import squash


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
        read = read_parts(table, data, LoadOptions(), quiet)
        if read.rejected:
            raise RuntimeError(f"the built-in {path.name} is damaged: {read.rejected[0]}")
        withdrawn = {
            (squash(source.manufacturer), source.edition) for source in own if source.status == "withdrawn"
        }
        rows = [row for row in read.rows if (squash(row.manufacturer), row.edition) not in withdrawn]
        credits = {
            (squash(row["manufacturer"]), row["edition"]): row["credit"]
            for row in listed
            if row["family"] == name
        }
        retire(connection, table, [source.id for source in active], "replaced")
        Store(connection, table).add(rows, Origin(path.name, digest, credits), quiet)
