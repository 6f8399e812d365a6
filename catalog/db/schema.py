"""Tells what a database holds, and migrates it."""

import threading

import sqlalchemy as sa

from catalog.db.connection import Database
from catalog.db.resources import folder
from catalog.db.tables import SCHEMA_REVISION, state

# Alembic keeps the running migration in module globals.
_ALEMBIC_LOCK = threading.Lock()


def versions(database: Database, connection: sa.Connection) -> tuple[str | None, int]:
    """The schema revision (None if the database is empty) and the version of the built-in data.

    Refuses another program's database and a newer release's.
    """
    listing = (
        "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT LIKE 'sqlite%'"
        if database.is_sqlite
        else "SELECT tablename FROM pg_tables WHERE schemaname = current_schema()"
    )
    names = set(connection.exec_driver_sql(listing).scalars())
    if not names:
        if not database.is_sqlite:
            encoding = connection.exec_driver_sql("SHOW server_encoding").scalar()
            if encoding not in ("UTF8", "SQL_ASCII"):
                raise database.error(
                    f"has the encoding {encoding}, which cannot hold makers' names and formulas; make it with "
                    "CREATE DATABASE name ENCODING 'UTF8' TEMPLATE template0"
                )
        return None, 0
    if not {state.name, "alembic_version"} <= names:
        raise database.error("belongs to another program, and was left untouched; give --db a new name")
    revision = str(connection.exec_driver_sql("SELECT version_num FROM alembic_version").scalar())
    # Revisions are numbered, so an older one is known without reading the migrations.
    if not (len(revision) == 4 and revision.isdigit() and "0001" <= revision <= SCHEMA_REVISION):
        raise database.error(
            f"is from a newer release (format {revision}; this one reads up to {SCHEMA_REVISION}), "
            "and was left untouched; upgrade component-catalog"
        )
    return revision, connection.exec_driver_sql(f"SELECT seed_version FROM {state.name}").scalar_one()


def migrate(connection: sa.Connection, revision: str = SCHEMA_REVISION) -> None:
    """Upgrade inside the caller's transaction."""
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(folder("migrations")).replace("%", "%%"))
    with _ALEMBIC_LOCK:
        command.upgrade(config, revision)
