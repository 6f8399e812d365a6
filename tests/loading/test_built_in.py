"""The built-in rows: read as the loader would read them, and free of the slips that arithmetic can show."""

import pytest

from catalog import selectors
from catalog.db.resources import folder
from catalog.loading.options import LoadOptions
from catalog.loading.parts import read_parts
from catalog.loading.progress import quiet
from catalog.loading.seeding import read_seed


@pytest.mark.parametrize("name", selectors.TABLES)
def test_the_loader_reads_the_same_rows_and_doubts_none(name):
    table = selectors.table(name)
    data = (folder("seeds") / f"{table.sql_name}.csv").read_bytes()
    loaded = read_parts(table, data, LoadOptions(), quiet)
    assert (loaded.rejected, loaded.warnings) == ([], [])
    assert read_seed(table, data) == loaded.rows
