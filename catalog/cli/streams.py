"""Output that is redirected: to a legacy code page, or to a pipe that its reader has closed."""

import codecs
import errno
import os
import re
import sys
import unicodedata
from contextlib import suppress
from typing import TextIO

# What a shell reports for a program that SIGPIPE ended.
BROKEN_PIPE = 141
# The name of an error handler for encoding.
SPELT_OUT = "catalog-spelt-out"
_PLAIN = {
    "≤": "<=", "≥": ">=", "≈": "~", "≠": "!=", "→": "->", "−": "-", "–": "-", "—": "-", "×": "x", "·": "*", "÷": "/",
    "√": "sqrt", "±": "+/-", "°": " deg", "…": "...", "─": "-", "█": "#", "░": ".", "′": "'", "″": "''", "∞": "inf",
}  # fmt: skip
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"


def _plain(character: str) -> str:
    name = unicodedata.name(character, "")
    if greek := re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", name):
        return greek[2].lower() if greek[1] == "SMALL" else greek[2].title()
    bare = unicodedata.normalize("NFKD", character).replace("−", "-").encode("ascii", "ignore").decode()
    return _PLAIN.get(character) or bare or character.encode("ascii", "backslashreplace").decode()


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    text, place = error.object, error.start
    starts_a_power = text[place] in _RAISED and not (place and text[place - 1] in _RAISED)
    return ("^" if starts_a_power else "") + _plain(text[place]), place + 1


codecs.register_error(SPELT_OUT, _spell_out)


def is_broken_pipe(error: BaseException, output: TextIO) -> bool:
    """`output` is standard output as it was before the command ran."""
    if isinstance(error, SystemExit):
        # Click catches a broken pipe, wraps the standard streams to keep them quiet, and exits with 1.
        return error.code == 1 and sys.stdout is not output
    # Windows reports it as an invalid argument.
    codes = (errno.EPIPE, errno.EINVAL) if os.name == "nt" else (errno.EPIPE,)
    return isinstance(error, OSError) and error.errno in codes and error.filename is None


def silence_output() -> None:
    """Python flushes standard output once more as it ends."""
    with suppress(OSError, ValueError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
