"""Reads the tables of a saved web page or a Markdown text."""

import re
from dataclasses import dataclass, field
from html.parser import HTMLParser

from catalog.loading.readers.grid import MOST_CELLS, RAISED_POWERS, Cell, Grid, too_large

_MOST_SPANNED = 1000
_RULE = re.compile(r"\s*\|?\s*:?-+:?\s*(\|\s*:?-+:?\s*)+\|?\s*")


def is_html(text: str) -> bool:
    head = text[:2000]
    return (
        head.lstrip().startswith("<")
        and re.search(r"<(!doctype|html|table|body|div|meta|head)", head, re.I) is not None
    )


def is_markdown(text: str) -> bool:
    return (
        "|" in text
        and re.search(rf"^{_RULE.pattern}$".replace("\\s", "[ \t\r]"), text[:2_000_000], re.M) is not None
    )


@dataclass
class _OpenTable:
    caption: str
    rows: list[dict[int, str]] = field(default_factory=list)
    row: int = -1
    # The text, columns and rows of the cell that is being read.
    cell: tuple[list[str], int, int] | None = None


class _Tables(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.grids: list[Grid] = []
        self._open: list[_OpenTable] = []
        self._heading = ""
        self._inside: str | None = None
        self._cells = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("script", "style", "sup", "caption") or re.fullmatch("h[1-6]", tag):
            self._inside = tag
            self._heading = "" if tag[0] in "hc" else self._heading
        elif tag == "table":
            self._open.append(_OpenTable(self._heading))
        elif tag in ("tr", "td", "th") and self._open:
            table, given = self._open[-1], dict(attrs)
            self._close_cell(table)
            table.row += tag == "tr" or table.row < 0
            if tag != "tr":
                table.cell = ([], _span(given.get("colspan")), _span(given.get("rowspan")))
        elif tag in ("br", "p", "div", "li"):
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag == self._inside:
            self._inside = None
        if tag == "caption" and self._open:
            self._open[-1].caption = self._heading
        elif tag in ("td", "th") and self._open:
            self._close_cell(self._open[-1])
        elif tag == "table" and self._open:
            self._close_table()

    def handle_data(self, data: str) -> None:
        cell = self._open[-1].cell if self._open else None
        if self._inside in ("script", "style"):
            return
        if cell is None:
            self._heading += data if self._inside else ""
        elif self._inside != "sup":
            cell[0].append(data)
        elif "".join(cell[0])[-1:].isalpha():
            # A raised mark belongs to a unit, as in mm²; after a number it is a footnote's.
            cell[0].append(RAISED_POWERS.get(data.strip(), ""))

    def close(self) -> None:
        super().close()
        while self._open:
            self._close_table()

    def _close_cell(self, table: _OpenTable) -> None:
        if table.cell is None:
            return
        (pieces, across, down), table.cell = table.cell, None
        self._cells += across * down
        if self._cells > MOST_CELLS:
            raise too_large()
        table.rows += [{} for _ in range(table.row + down - len(table.rows))]
        first = next(column for column in range(MOST_CELLS) if column not in table.rows[table.row])
        for row in table.rows[table.row : table.row + down]:
            row.update(dict.fromkeys(range(first, first + across), " ".join("".join(pieces).split())))

    def _close_table(self) -> None:
        table = self._open.pop()
        self._close_cell(table)
        rows: list[list[Cell]] = [
            [row.get(n, "") for n in range(max(row, default=-1) + 1)] for row in table.rows
        ]
        self.grids.append(_named(rows[: table.row + 1], table.caption, len(self.grids)))


def _span(text: str | None) -> int:
    return min(max(int(text), 1), _MOST_SPANNED) if text and text.isdecimal() and len(text) < 9 else 1


def _named(rows: list[list[Cell]], heading: str, count: int, first_row: int = 1) -> Grid:
    heading = " ".join(heading.split())
    return Grid(rows, heading or f"table {count + 1}", first_row=first_row, caption=heading)


def read_html(text: str) -> list[Grid]:
    parser = _Tables()
    parser.feed(text)
    parser.close()
    return parser.grids


def _markdown_cells(line: str) -> list[Cell]:
    cells = re.split(r"(?<!\\)\|", line.strip().removeprefix("|").removesuffix("|"))
    marks = r"<sup>[^<]*</sup>|\[\^\w+\]|</?\w+/?>|\*\*|__|`|\\(?=[|*_])|\]\([^)]*\)|\[(?=[^]]*\]\()"
    return [re.sub(marks, "", cell.replace("<br>", " ")).strip() for cell in cells]


def read_markdown(text: str) -> list[Grid]:
    """A row's number is its line's."""
    grids: list[Grid] = []
    lines, heading = text.splitlines(), ""
    for index, line in enumerate(lines):
        if line.startswith("#"):
            heading = line.strip("# ")
        elif index and "|" in line and _RULE.fullmatch(line):
            end = next((n for n in range(index, len(lines)) if "|" not in lines[n]), len(lines))
            rows = [_markdown_cells(lines[index - 1]), [], *map(_markdown_cells, lines[index + 1 : end])]
            grids.append(_named(rows, heading, len(grids), index))
    return grids
