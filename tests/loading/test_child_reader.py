"""The process that reads workbooks and PDFs, where there are no POSIX limits and where it cannot run."""

import io
import os

import pytest
import xlsxwriter

from catalog import CatalogError, InputError
from catalog.loading.readers.workbook import read_workbook


@pytest.fixture
def workbook():
    """A small sheet, and one whose rectangle is 200 million cells."""
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream) as book:
        book.add_worksheet("Ratings").write_row(0, 0, ["6205", 25])
        vast = book.add_worksheet("Vast")
        vast.write(0, 0, 1)
        vast.write(99_999, 1_999, 1)
    return stream.getvalue()


@pytest.fixture
def hide(tmp_path, monkeypatch):
    """Makes a module fail to import in the child."""

    def module(name):
        (tmp_path / "sitecustomize.py").write_text(f"import sys; sys.modules[{name!r}] = None")
        monkeypatch.syspath_prepend(os.fspath(tmp_path))

    return module


def test_a_vast_sheet_is_refused_before_it_is_read(workbook, hide):
    hide("resource")
    with pytest.raises(InputError, match="over the limit") as refusal:
        read_workbook(workbook, "Vast")
    assert "memory" not in str(refusal.value)


def test_a_vast_sheet_does_not_stop_the_load_of_another(workbook):
    assert [grid.rows for grid in read_workbook(workbook, "Ratings")] == [[["6205", 25]], []]


def test_a_failed_import_is_not_the_files_fault(workbook, hide):
    hide("python_calamine")
    with pytest.raises(CatalogError, match=r"no fault of the file.*python_calamine"):
        read_workbook(workbook, None)
