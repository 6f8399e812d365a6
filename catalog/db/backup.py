"""Copies a database, as of one moment, into a SQLite file."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import sqlalchemy as sa

from catalog.db.connection import Database
from catalog.db.schema import migrate, versions
from catalog.errors import InputError


def back_up(database: Database, destination: Path) -> None:
    """Write a consistent copy while others may be writing. An existing file is never replaced."""
    if destination.exists():
        raise InputError(f"{destination} exists already; a backup never replaces a file")
    with _appearing_whole(destination) as partial, database.reading() as source:
        revision, _ = versions(database, source)
        if database.is_sqlite:
            driver = source.connection.driver_connection
            assert isinstance(driver, sqlite3.Connection)
            with closing(sqlite3.connect(partial)) as copy:
                try:
                    driver.backup(copy)
                except sqlite3.OperationalError as error:
                    raise InputError(f"cannot write {destination}: {error}") from None
        else:
            _copy_tables(source, partial, str(revision))


@contextmanager
def _appearing_whole(destination: Path) -> Iterator[Path]:
    try:
        with TemporaryDirectory(dir=destination.parent, prefix=".backup-") as scratch:
            partial = Path(scratch) / "partial.db"
            yield partial
            os.replace(partial, destination)
    except OSError as error:
        raise InputError(f"cannot write {destination}: {error.strerror}") from None


def _copy_tables(source: sa.Connection, path: Path, revision: str) -> None:
    with closing(Database(path)) as copy, copy.migrating() as target:
        migrate(target, revision)
        tables = sa.MetaData()
        tables.reflect(target)
        for table in tables.sorted_tables:
            target.execute(table.delete())
            rows = source.execute(table.select().execution_options(yield_per=5000)).mappings()
            for batch in rows.partitions():
                target.execute(table.insert(), [dict(row) for row in batch])
