"""Creates, migrates and seeds a database when it is opened."""

import itertools
from pathlib import Path

from catalog.db.connection import Database
from catalog.db.schema import migrate, versions
from catalog.db.tables import SCHEMA_REVISION, state

# Raise this with every change to seeds/, or existing databases will not get it. A test sees to that.
SEED_VERSION = 2


def bring_up_to_date(database: Database) -> None:
    with database.reading() as connection:
        revision, seeded = versions(database, connection)
    if revision == SCHEMA_REVISION and seeded >= SEED_VERSION:
        return
    from catalog.loading.seeding import seed

    with database.migrating() as connection:
        # Another process may have done the work while this one waited for the lock.
        revision, seeded = versions(database, connection)
        if revision != SCHEMA_REVISION:
            if revision is not None and database.location.path is not None:
                _keep_a_copy(database, database.location.path, revision)
            migrate(connection)
        if seeded < SEED_VERSION:
            seed(connection)
            connection.execute(state.update().values(seed_version=SEED_VERSION))


def _keep_a_copy(database: Database, path: Path, revision: str) -> None:
    from catalog.db.backup import back_up

    names = (
        path.with_name(f"{path.name}.format-{revision}{f'-{n}' * (n > 1)}.bak") for n in itertools.count(1)
    )
    back_up(database, next(name for name in names if not name.exists()))
