"""From characters to lines of cells. Distances are in ems, so that no page's geometry is assumed."""

import re
from bisect import bisect_left
from collections.abc import Callable, Iterable, Sequence
from statistics import median
from typing import TypeVar

from catalog.loading.readers.pdf.shapes import Glyph, Line, Piece, Rules

_SPACE = 0.14
_THOUSANDS_SPACE = 0.42
_COLUMN_GAP = 0.55
_FIGURE = re.compile(r"[-–−+±≈~<>≤≥Øø(]?\d[\d .,/]*\)?\**")
_DASH = re.compile(r"[-–—−]+")
_THOUSANDS = re.compile(r"[-–−]?\d{1,3}(?: \d{3})+(?:[.,]\d+)?\**|\d+ \d+/\d+")
_UNIT_POWER = re.compile(r"[-–−] ?[12]|[23]")
T = TypeVar("T", Glyph, Piece)


def is_figure(text: str) -> bool:
    return bool(_FIGURE.fullmatch(text))


def is_dash(text: str) -> bool:
    return bool(_DASH.fullmatch(text))


def _by_baseline(items: Iterable[T], tolerance: float) -> list[list[T]]:
    rows: list[list[T]] = []
    for item in sorted(items, key=lambda item: item.baseline):
        if not rows or item.baseline - rows[-1][0].baseline > tolerance * min(item.size, rows[-1][0].size):
            rows.append([])
        rows[-1].append(item)
    return [sorted(row, key=lambda item: item.left) for row in rows]


def _split(row: Sequence[Glyph], is_break: Callable[[Glyph, Glyph], bool]) -> list[list[Glyph]]:
    runs: list[list[Glyph]] = []
    for glyph in row:
        last = runs[-1][-1] if runs else None
        if last and last.text == glyph.text and glyph.left - last.left < 0.3 * (last.right - last.left):
            continue  # Bold type is sometimes made by printing twice.
        if last is None or is_break(last, glyph):
            runs.append([])
        runs[-1].append(glyph)
    return runs


def _with_scripts_in_line(rows: list[list[Glyph]]) -> list[list[Glyph]]:
    """A subscript joins its symbol. A raised mark is dropped, unless it is a unit's power."""
    heights = [row[0].baseline for row in rows]
    runs = [
        (run, index)
        for index, row in enumerate(rows)
        for run in _split(row, lambda a, b: b.left - a.right > 0.4 * a.size or abs(a.size / b.size - 1) > 0.1)
    ]
    placed: list[list[Glyph]] = [[] for _ in rows]
    for run, index in sorted(runs, key=lambda entry: entry[0][0].left):
        first, text = run[0], "".join(glyph.text for glyph in run)
        near = range(*(bisect_left(heights, first.baseline + side * first.size) for side in (-1.1, 1.1)))
        hosts = [
            (abs(last.baseline - first.baseline), other, last)
            for other in near
            if other != index and placed[other] and len(run) < 9
            for last in placed[other][-1:]
            if first.size < 0.88 * last.size
            and first.left - last.right < 0.35 * last.size
            and -0.4 < (last.baseline - first.baseline) / last.size < 0.62
        ]
        if not hosts:
            placed[index] += run
            continue
        _, other, host = min(hosts)
        is_kept = first.baseline > host.baseline or (host.text.isalpha() and _UNIT_POWER.fullmatch(text))
        kept = re.sub("[–−]", "-", text) if is_kept else ""
        placed[other].append(host._replace(text=kept, left=host.right, right=max(run[-1].right, host.right)))
    return [row for row in placed if row]


def _words(row: Sequence[Glyph], rules: Sequence[float]) -> list[list[Glyph]]:
    def is_break(a: Glyph, b: Glyph) -> bool:
        is_ruled = bisect_left(rules, (a.left + a.right) / 2) != bisect_left(rules, (b.left + b.right) / 2)
        return b.left - a.right > _SPACE * a.size or (is_ruled and bool(b.text))

    words = _split(row, is_break)
    # White zeros beside dark figures are padding.
    return [
        word if all(g.is_white for g in word) else [g for g in word if not (g.is_white and g.text in "0.,")]
        for word in words
    ]


def _pieces(row: Sequence[Glyph], rules: Rules) -> list[Piece]:
    down = rules.down_at(row[0].baseline - 0.35 * row[0].size)
    pieces: list[Piece] = []
    for word in _words(row, down):
        text = "".join(glyph.text for glyph in word)
        new = Piece(text, word[0].left, word[-1].right, word[0].baseline, max(glyph.size for glyph in word))
        if pieces and _is_one_cell(pieces[-1], new, down):
            pieces[-1] = pieces[-1]._replace(text=f"{pieces[-1].text} {text}", right=new.right)
        else:
            pieces.append(new)
    # A bullet by itself is no cell.
    return [p for p in pieces if any(c.isalnum() or c in '%°"' for c in p.text) or is_dash(p.text)]


def _is_one_cell(first: Piece, second: Piece, rules: Sequence[float]) -> bool:
    gap, slack = (second.left - first.right) / first.size, 0.2 * first.size
    if gap > _COLUMN_GAP or bisect_left(rules, first.right - slack) != bisect_left(
        rules, second.left + slack
    ):
        return False
    if is_figure(first.text) and is_figure(second.text):
        return gap < _THOUSANDS_SPACE and bool(_THOUSANDS.fullmatch(f"{first.text} {second.text}"))
    return True


def lines_of(glyphs: Iterable[Glyph], rules: Rules) -> list[Line]:
    rows = _with_scripts_in_line(_by_baseline(glyphs, 0.1))
    pieces = [piece for row in rows for piece in _pieces(row, rules)]
    return [
        Line(row, median(piece.baseline for piece in row), median(piece.size for piece in row))
        for row in _by_baseline(pieces, 0.4)
    ]
