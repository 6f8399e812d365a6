"""Reads a workbook from standard input and writes its sheets as JSON. Runs as a process of its own.

Arguments: the most rows and the most cells. A merged range's value is repeated in each of its cells.
"""

import io
import json
import re
import sys
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from typing import Any
from xml.etree.ElementTree import fromstring, iterparse

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum

_MOST_MEMORY = 3 * 2**30
_MOST_TEXT = 200 * 2**20
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_LIBREOFFICE_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
Fault = tuple[int, int, str]
Range = tuple[tuple[int, int], tuple[int, int]]


def _sheets(data: bytes, most_rows: int, most_cells: int) -> dict[str, list[list[Any]]]:
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets, cells, text = {}, 0, 0
    for entry in workbook.sheets_metadata:
        if entry.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = workbook.get_sheet_by_name(entry.name)
        last_row, last_column = sheet.end or (0, 0)
        cells += (last_row + 1) * (last_column + 1)
        if last_row >= most_rows or cells > most_cells:
            raise MemoryError
        rows = [[_plain(cell) for cell in row] for row in sheet.to_python(skip_empty_area=False)]
        faults, merges = _hidden_by_calamine(data, entry.name)
        for row_number, column, fault in faults:
            if row_number < len(rows) and column < len(rows[row_number]):
                rows[row_number][column] = fault
        for (top, left), (bottom, right) in sheet.merged_cell_ranges or merges:
            for row in rows[top : bottom + 1]:
                if left < len(row):
                    row[left : right + 1] = [rows[top][left]] * len(row[left : right + 1])
        text += sum(len(cell) for row in rows for cell in row if isinstance(cell, str))
        if text > _MOST_TEXT:
            raise MemoryError
        sheets[entry.name] = rows
    return sheets


def _plain(cell: object) -> str | float:
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, int | float):
        return float(cell)
    # A spreadsheet turns "1/2" or "14.8" into a date unasked. The mark keeps it from being read as data.
    return cell if isinstance(cell, str) else f"#DATE {cell}"


def _hidden_by_calamine(data: bytes, sheet_name: str) -> tuple[list[Fault], list[Range]]:
    """Calamine gives errors and uncalculated formulas as empty cells, and no merges for OpenDocument."""
    if not data.startswith(b"PK"):
        return list(_xls_faults(data, sheet_name)), []
    archive = zipfile.ZipFile(io.BytesIO(data))
    if "content.xml" in archive.namelist():
        return _ods_faults_and_merges(archive, sheet_name)
    if "xl/workbook.xml" in archive.namelist():
        return list(_xlsx_faults(archive, sheet_name)), []
    raise CalamineError("its format is not XLSX, XLS or ODS; save it as one of these")


def _xls_faults(data: bytes, sheet_name: str) -> Iterator[Fault]:
    import xlrd

    book = xlrd.open_workbook(file_contents=data, on_demand=True, ragged_rows=True, logfile=sys.stderr)
    for row, cells in enumerate(book.sheet_by_name(sheet_name).get_rows()):
        for column, cell in enumerate(cells):
            if cell.ctype == xlrd.XL_CELL_ERROR:
                yield row, column, xlrd.error_text_from_code.get(cell.value, "#ERROR")


def _xlsx_faults(archive: zipfile.ZipFile, sheet_name: str) -> Iterator[Fault]:
    sheets = fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
    link = next(v for s in sheets if s.get("name") == sheet_name for k, v in s.items() if k.endswith("}id"))
    target = next(
        r.get("Target", "")
        for r in fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        if r.get("Id") == link
    )
    xml = archive.read(target[1:] if target.startswith("/") else f"xl/{target}")
    if not re.search(rb't="e"|[<:]f[ >/]', xml):
        return
    for _, element in iterparse(io.BytesIO(xml)):
        if element.tag.endswith("}c") and (place := re.fullmatch(r"([A-Z]+)(\d+)", element.get("r", ""))):
            value, kind = element.findtext("{*}v"), element.get("t", "n")
            if kind == "e" or (kind == "n" and not value and element.find("{*}f") is not None):
                column = sum(
                    (ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(place[1]))
                )
                yield int(place[2]) - 1, column - 1, value or "#UNCALCULATED"
        elif element.tag.endswith("}row"):
            element.clear()


def _ods_faults_and_merges(archive: zipfile.ZipFile, sheet_name: str) -> tuple[list[Fault], list[Range]]:
    faults: list[Fault] = []
    merges: list[Range] = []
    row = column = 0
    wanted = False
    for event, element in iterparse(archive.open("content.xml"), ("start", "end")):
        tag = element.tag.removeprefix(_TABLE)
        if (event, tag) == ("start", "table"):
            row, wanted = 0, element.get(f"{_TABLE}name") == sheet_name
        elif event == "end" and tag == "table-row":
            row, column = row + int(element.get(f"{_TABLE}number-rows-repeated", 1)), 0
            element.clear()
        elif event == "end" and tag in ("table-cell", "covered-table-cell"):
            down, across = (
                int(element.get(f"{_TABLE}number-{way}-spanned", 1)) for way in ("rows", "columns")
            )
            if wanted and down * across > 1:
                merges.append(((row, column), (row + down - 1, column + across - 1)))
            repeats = int(element.get(f"{_TABLE}number-columns-repeated", 1))
            if wanted and element.get(_LIBREOFFICE_TYPE) == "error":
                shown = "".join(element.itertext()).strip()
                faults += [(row, column + n, shown if shown[:1] == "#" else "#ERROR") for n in range(repeats)]
            column += repeats
    return faults, merges


def main() -> None:
    with suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (_MOST_MEMORY, _MOST_MEMORY))
    try:
        answer: dict[str, Any] = {"sheets": _sheets(sys.stdin.buffer.read(), *map(int, sys.argv[1:]))}
    except CalamineError as error:
        if "limit exceeded" in str(error):
            raise MemoryError from None
        answer = {"error": str(error)}
    sys.stdout.write(json.dumps(answer))


if __name__ == "__main__":
    main()
