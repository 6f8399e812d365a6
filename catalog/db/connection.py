"""Engines and transactions, for SQLite and PostgreSQL alike."""

import os
import sqlite3
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import sqlalchemy as sa

from catalog.db.location import Location, Target, locate
from catalog.errors import DatabaseError

BUSY_SECONDS = 120
# Any number will do, so long as every release uses the same one.
_ADVISORY_LOCK = 281_76_740
_SQLITE_FAULTS = {
    "SQLITE_READONLY": "is read-only; nothing was changed. To select without recording, add --no-record",
    "SQLITE_NOTADB": "is not a SQLite database, or is corrupt; it was left untouched",
    "SQLITE_CORRUPT": "is corrupt; restore it from a backup",
    "SQLITE_FULL": "cannot grow: the disk is full. Nothing was changed",
    "SQLITE_IOERR": "cannot be read or written: the disk is full or failing. Nothing was changed",
    "SQLITE_BUSY": "is locked by another program; try again when it has finished",
    "SQLITE_CANTOPEN": "cannot be opened; check the path and its permissions",
}


class Database:
    """One database. Every use of it is a transaction, and every failure a DatabaseError."""

    def __init__(self, target: Target = None) -> None:
        self.location = locate(target)
        self.is_sqlite = self.location.path is not None
        self._engine = _sqlite_engine(self.location) if self.is_sqlite else _postgres_engine(self.location)

    def close(self) -> None:
        self._engine.dispose()

    def error(self, fault: str) -> DatabaseError:
        return DatabaseError(f"The database {self.location.shown} {fault}.")

    @contextmanager
    def _connect(self) -> Iterator[sa.Connection]:
        try:
            with self._engine.connect() as connection:
                yield connection
        except sa.exc.DBAPIError as error:
            raise self._explain(error.orig) from None
        except (sqlite3.Error, OSError) as error:
            raise self._explain(error) from None

    def _explain(self, error: BaseException | None) -> DatabaseError:
        code = "_".join(getattr(error, "sqlite_errorname", "").split("_")[:2])
        detail = self.location.without_secrets(" ".join(str(error).split())).rstrip(".")
        return self.error(_SQLITE_FAULTS.get(code) or f"cannot be used: {detail}")

    @contextmanager
    def reading(self) -> Iterator[sa.Connection]:
        """A consistent snapshot: a load that commits meanwhile is not seen at all."""
        with self._connect() as connection:
            begin = "BEGIN" if self.is_sqlite else "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ"
            connection.exec_driver_sql(begin)
            yield connection

    @contextmanager
    def writing(self, exclusive: bool = False) -> Iterator[sa.Connection]:
        """One transaction, committed at the end. `exclusive` ones wait for each other on PostgreSQL too."""
        with self._connect() as connection:
            self._begin_writing(connection, exclusive)
            yield connection
            connection.commit()

    @contextmanager
    def migrating(self) -> Iterator[sa.Connection]:
        """An exclusive transaction. SQLite's foreign keys are off, and are checked before the commit.

        With them on, a batch rebuild of a table would delete the rows that refer to it.
        """
        with self._connect() as connection:
            if self.is_sqlite:
                _use_write_ahead_log(connection)
                connection.exec_driver_sql("PRAGMA foreign_keys = OFF")
            try:
                self._begin_writing(connection, exclusive=True)
                yield connection
                if self.is_sqlite and connection.exec_driver_sql("PRAGMA foreign_key_check").first():
                    raise self.error("would lose references in this upgrade, so it was left as it was")
                connection.commit()
            finally:
                connection.invalidate()

    def _begin_writing(self, connection: sa.Connection, exclusive: bool) -> None:
        if self.is_sqlite:
            # A deferred transaction that later writes fails at once when busy, instead of waiting.
            connection.exec_driver_sql("BEGIN IMMEDIATE")
        elif exclusive:
            connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_ADVISORY_LOCK})")


def _use_write_ahead_log(connection: sa.Connection) -> None:
    # Changing the journal mode can report "busy" without waiting for the busy timeout.
    deadline = time.monotonic() + BUSY_SECONDS
    while True:
        try:
            connection.exec_driver_sql("PRAGMA journal_mode = WAL")
            return
        except sa.exc.OperationalError as error:
            if "locked" not in str(error.orig) or time.monotonic() > deadline:
                raise
            time.sleep(0.05)


def _sqlite_engine(location: Location) -> sa.Engine:
    if sqlite3.sqlite_version_info < (3, 37):
        raise DatabaseError(f"SQLite 3.37 or later is needed; this Python has {sqlite3.sqlite_version}.")
    path = location.path
    assert path is not None

    def connect() -> sqlite3.Connection:
        if not location.read_only:
            path.parent.mkdir(parents=True, exist_ok=True)
        # isolation_level=None stops the driver from starting transactions of its own.
        connection = sqlite3.connect(
            path.as_uri() + _open_mode(path, location.read_only),
            uri=True,
            timeout=BUSY_SECONDS,
            isolation_level=None,
            check_same_thread=False,
        )
        connection.execute("PRAGMA foreign_keys = ON")
        # 64 MB at most, so that a batch finds a large catalog's pages in memory.
        connection.execute("PRAGMA cache_size = -64000")
        return connection

    return sa.create_engine(location.url, creator=connect, max_overflow=-1)


def _open_mode(path: Path, read_only: bool) -> str:
    # A WAL database needs side files even to be read. Where none can be made, it is read as immutable.
    if path.exists() and not os.access(path.parent, os.W_OK) and not Path(f"{path}-wal").exists():
        return "?immutable=1"
    return "?mode=ro" if read_only else ""


def _postgres_engine(location: Location) -> sa.Engine:
    try:
        return sa.create_engine(
            location.url,
            pool_pre_ping=True,
            max_overflow=40,
            connect_args={"connect_timeout": 10, "client_encoding": "utf8"},
        )
    except ImportError:
        raise DatabaseError("PostgreSQL needs the extra 'postgres': pip install '.[postgres]'") from None
