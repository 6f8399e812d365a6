"""What the load command does with a table's open questions: asks them, or shows the command that answers them."""

import os
import shlex
import subprocess
import sys
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import click

from catalog.loading.questions import Options, Question, merged


def can_ask() -> bool:
    return sys.stdin.isatty() and sys.stderr.isatty()


def answers_to(questions: Sequence[Question]) -> dict[str, Any]:
    return merged(map(_answer, questions))


def _answer(question: Question) -> Options:
    click.echo(question.text.partition("; give ")[0], err=True)
    if not question.choices:
        return {str(question.asks_for): click.prompt(str(question.asks_for).capitalize(), err=True)}
    for number, choice in enumerate(question.choices, 1):
        click.echo(f"  {number}. {choice.label}", err=True)
    picked = click.prompt("Which", type=click.IntRange(1, len(question.choices)), err=True)
    return question.choices[int(picked) - 1].options


def command_line(start: Sequence[str], options: Mapping[str, Any]) -> str:
    """Quoted for this system's shell."""
    words = [*start, *_words(options)]
    return subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)


def _words(options: Mapping[str, Any]) -> Iterator[str]:
    for name, value in options.items():
        flag = "--" + name.replace("_", "-")
        if isinstance(value, Mapping):
            for key, one in value.items():
                yield from (flag, f"{key}={one}")
        elif value is True:
            yield flag
        elif value not in (None, False):
            spelt = {".": "point", ",": "comma"}.get(value, value) if name == "decimal" else value
            yield from (flag, f"{spelt:g}" if isinstance(spelt, float) else str(spelt))
