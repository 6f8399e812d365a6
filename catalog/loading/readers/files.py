"""From a file's bytes to grids of cells. This is the one place that knows formats and encodings."""

import codecs
import csv
import io
import json
import os
import re
import subprocess
import sys
import zipfile
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import Any, BinaryIO

from catalog.errors import InputError

MOST_BYTES = 64 * 2**20
MOST_EXPANDED_BYTES = 400 * 2**20
MOST_ROWS = 500_000
MOST_CELLS = 20_000_000
_WORKBOOK_SECONDS = 300
HEAD_ROWS = 60

Cell = str | float
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WESTERN = ("cp1252", "cp850", "mac_roman")
# What Western tables hold beyond ASCII. The second kind of sign never stands inside a word.
_WESTERN_SIGNS = re.compile("[áàâãäçéêèíñóôõöúüßÁÃÄÇÉÍÑÓÖÚÜØø·µ×–\u00a0]|[°º²³½¼¾](?![a-z])")
_OTHER_SCRIPTS = ["cp1251", "koi8_r", "cp866", "cp932", "gb18030", "big5", "cp949", "cp1253"]
_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


@dataclass
class Grid:
    """Cells as they stand in the file, "" where empty. `rows[0]` is row number `first_row`."""

    rows: list[list[Cell]]
    name: str = ""
    delimiter: str | None = None
    first_row: int = 1
    assumptions: list[str] = field(default_factory=list)


def open_source(source: Any) -> tuple[bytes | Grid, str]:
    """The content and the name of a path, a binary stream, a DataFrame or a grid."""
    if isinstance(source, str | os.PathLike):
        # A file's name need not be valid text, but what is stored must be.
        return read_bytes(Path(source)), "".join(c if c.isprintable() else "?" for c in Path(source).name)
    if isinstance(source, Grid):
        return source, "table"
    if hasattr(source, "columns"):
        return grid_of_frame(source), "DataFrame"
    return read_bytes(source), "standard input"


def grid_of_frame(frame: Any) -> Grid:
    values = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    return Grid(
        [list(map(str, frame.columns)), *([_cell(value) for value in row] for row in values)], first_row=0
    )


def read_bytes(source: Path | BinaryIO) -> bytes:
    try:
        if isinstance(source, Path):
            with source.open("rb") as stream:
                return read_bytes(stream)
        data = source.read(MOST_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read {source}: {getattr(error, 'strerror', error)}") from None
    if len(data) > MOST_BYTES:
        raise InputError(f"the file is over the limit of {MOST_BYTES >> 20} MB; split it")
    return data


def read_grids(data: bytes, encoding: str | None, recognised: Callable[[Sequence[Cell]], int]) -> list[Grid]:
    """The file's sheets. `recognised` counts the known titles in a row, which tells the separator."""
    if data.startswith(_WORKBOOK_SIGNATURES):
        return _workbook(data)
    if data.startswith((b"%PDF", b"\x1f\x8b", b"SQLite format", b"\x89PNG", b"\xff\xd8\xff")):
        raise InputError("this is not a table; save it as CSV, XLSX, ODS or JSON")
    text, assumptions = decode(data, encoding)
    text = text.rstrip("\x1a\x00")
    if not text.strip():
        raise InputError("the file is empty")
    if "\x00" in text:
        line = text.count("\n", 0, text.index("\x00")) + 1
        raise InputError(f"line {line} has a NUL character: the file is not text, or needs --encoding")
    if re.match(r"\s*<(\?xml|!doctype|html|table)", text, re.IGNORECASE):
        raise InputError("this is not a table; save it as CSV, XLSX, ODS or JSON")
    if text.count("\n") > 2 * MOST_ROWS and not _is_json(text):
        raise _too_large()
    grids = _json(text) if _is_json(text) else [_delimited(text, recognised)]
    for grid in grids:
        grid.assumptions += assumptions
    return grids


def _too_large() -> InputError:
    return InputError(f"the table is over the limit of {MOST_ROWS:,} rows or {MOST_CELLS:,} cells; split it")


def decode(data: bytes, encoding: str | None) -> tuple[str, list[str]]:
    """The text, and what had to be assumed to get it."""
    marked = next((name for mark, name in _BYTE_ORDER_MARKS if data.startswith(mark)), None)
    head = data[:400]
    if marked is None and head.count(0) > len(head) / 4:
        marked = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        return data.decode(encoding or marked or "utf-8").lstrip("\ufeff"), []
    except LookupError:
        raise InputError(f"{encoding!r} is not a known encoding", "encoding") from None
    except UnicodeError:
        if encoding or marked:
            raise InputError(f"the file is not valid {encoding or marked} text", "encoding") from None
    mixed = data.decode("utf-8", "replace")
    if len(re.findall("[^\x00-\x7f\ufffd]", mixed[:200_000])) > mixed[:200_000].count("\ufffd"):
        line = mixed.count("\n", 0, mixed.index("\ufffd")) + 1
        raise InputError(
            f"the file is UTF-8, but line {line} has a byte that is not; mend it, or give --encoding"
        )
    guess = _legacy_encoding(data)
    text = data.removeprefix(codecs.BOM_UTF8).decode(guess, "replace")
    return text, [f"the text is not UTF-8, and was read as {guess} (--encoding changes this)"]


def _legacy_encoding(data: bytes) -> str:
    sample = data[:200_000]
    runs = re.findall(rb"[\x80-\xff]+", sample)
    # Western text has its accents singly or in pairs; other scripts fill whole words.
    if sum(len(run) for run in runs if len(run) > 3) > sum(map(len, runs)) / 2:
        from charset_normalizer import from_bytes

        if best := from_bytes(b" ".join(runs), cp_isolation=_OTHER_SCRIPTS).best():
            return best.encoding
    return max(_WESTERN, key=lambda name: len(_WESTERN_SIGNS.findall(sample.decode(name, "replace"))))


def _delimited(text: str, recognised: Callable[[Sequence[Cell]], int]) -> Grid:
    def head(delimiter: str) -> tuple[int, int]:
        try:
            lines = io.StringIO(text[:200_000], newline="")
            rows = list(islice(csv.reader(lines, delimiter=delimiter, skipinitialspace=True), HEAD_ROWS))
        except csv.Error:
            return 0, 0
        return max(map(recognised, rows), default=0), sum(len(row) - 1 for row in rows if row)

    # Excel's own hint is a line that it does not count as a row.
    if hint := re.match(r'"?sep=([^"\r\n])"?[ \t,;]*(?:\r\n?|\n)', text, re.IGNORECASE):
        delimiter, text = hint[1], text[hint.end() :]
    else:
        delimiter = max(",;\t|", key=head)
    if text.count(delimiter) > MOST_CELLS:
        raise _too_large()
    if '" ' in text:
        text = re.sub(rf'(?<!")" +(?={re.escape(delimiter)}|\r|\n|$)', '"', text)
    reader = csv.reader(
        io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=True
    )
    rows: list[list[Any]] = []
    try:
        rows.extend(islice(reader, MOST_ROWS + HEAD_ROWS + 1))
    except csv.Error as error:
        raise InputError(f"row {len(rows) + 1} has a quotation mark out of place ({error})") from None
    if len(rows) > MOST_ROWS + HEAD_ROWS:
        raise _too_large()
    return Grid(rows, delimiter=delimiter)


def _is_json(text: str) -> bool:
    return re.match(r'\s*(\[\s*[\[{\]]|\{\s*["}])', text[:1000]) is not None


def _json(text: str) -> list[Grid]:
    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        record = dict(pairs)
        if len(record) < len(pairs):
            keys = [key for key, _ in pairs]
            raise InputError(f"a JSON record has the key {max(keys, key=keys.count)!r} twice")
        return record

    decoder, documents, position = json.JSONDecoder(object_pairs_hook=unique), [], 0
    content = re.compile(r"\S")
    try:
        # One document, or one on each line.
        while start := content.search(text, position):
            document, position = decoder.raw_decode(text, start.start())
            documents.append(document)
        whole = documents[0] if len(documents) == 1 else documents
        if isinstance(whole, dict) and isinstance(whole.get("columns"), list) and "data" in whole:
            whole = [whole["columns"], *whole["data"]]
        lists = (
            {"": whole}
            if isinstance(whole, list)
            else {k: v for k, v in whole.items() if isinstance(v, list)}
        )
        return [grid_of_records(records, name) for name, records in (lists or {"": [whole]}).items()]
    except InputError:
        raise
    except (ValueError, RecursionError, TypeError) as error:
        raise InputError(f"the file is not valid JSON: {error}") from None


def grid_of_records(records: Iterable[Any], name: str = "") -> Grid:
    """Records as a grid whose row numbers count the records from 1."""
    records = list(records)
    if all(isinstance(record, list) for record in records):
        return Grid([[_cell(value) for value in record] for record in records], name)
    flat = [dict(_flatten(r)) if isinstance(r, Mapping) else {"value": _cell(r)} for r in records]
    titles = list(dict.fromkeys(key for record in flat for key in record))
    if len(flat) > MOST_ROWS or len(flat) * len(titles) > MOST_CELLS:
        raise _too_large()
    return Grid(
        [list(titles), *([record.get(title, "") for title in titles] for record in flat)], name, first_row=0
    )


def _flatten(record: Mapping[Any, Any], prefix: str = "") -> Iterable[tuple[str, Cell]]:
    for key, value in record.items():
        if isinstance(value, Mapping) and set(value) == {"value", "unit"}:
            yield (
                f"{prefix}{key}",
                "" if value["value"] is None else f"{value['value']} {value['unit'] or ''}",
            )
        elif isinstance(value, Mapping):
            yield from _flatten(value, f"{prefix}{key} ")
        else:
            yield f"{prefix}{key}", _cell(value)


def _cell(value: object) -> Cell:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float) or (isinstance(value, int) and abs(value) < 10**15):
        return float(value) if value == value else "NaN"
    if isinstance(value, list | tuple):
        return ";".join(map(str, value))
    return "" if value is None else str(value)


def _workbook(data: bytes) -> list[Grid]:
    try:
        if data.startswith(b"PK"):
            expanded = sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(data)).infolist())
            if expanded > MOST_EXPANDED_BYTES:
                raise InputError(f"the workbook expands to over {MOST_EXPANDED_BYTES >> 20} MB; split it")
        # A small workbook can ask the reader for any amount of memory, so it gets a process of its own.
        script = Path(__file__).with_name("workbook_child.py")
        command = [sys.executable, "-P", str(script), str(MOST_ROWS + HEAD_ROWS), str(MOST_CELLS)]
        done = subprocess.run(
            command, input=data, capture_output=True, timeout=_WORKBOOK_SECONDS, check=False
        )
    except InputError:
        raise
    except (zipfile.BadZipFile, ValueError, NotImplementedError, subprocess.TimeoutExpired) as error:
        raise InputError(
            f"the workbook cannot be read: it is damaged or cut short ({type(error).__name__})"
        ) from None
    if done.returncode:
        raise InputError(
            f"the workbook is damaged, or over the limit of {MOST_ROWS:,} rows or {MOST_CELLS:,} cells"
        )
    answer = json.loads(done.stdout)
    if "error" in answer:
        raise InputError(f"the workbook cannot be read: {answer['error']}")
    return [Grid(rows, name) for name, rows in answer["sheets"].items()]
