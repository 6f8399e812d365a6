import pytest
from click.shell_completion import ShellComplete

from catalog import selectors
from catalog.cli import cli


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("lo", ["load"]),
        ("list air", ["air-spring"]),
        ("select motor --po", ["--power", "--poles"]),
        ("select bearing --type spherical", ["spherical-roller", "spherical-roller-thrust"]),
    ],
)
def test_what_is_offered(typed, offered):
    *words, start = typed.split()
    assert [
        item.value for item in ShellComplete(cli, {}, "catalog", "").get_completions(words, start)
    ] == offered


@pytest.mark.parametrize("shell", ["zsh", "fish"])
def test_the_script_covers_every_command(run, shell):
    script = run(f"catalog completion {shell}").out
    names = ["CATALOG", *(f"SELECT_{name.upper().replace('-', '_')}" for name in selectors.FAMILIES)]
    assert [name for name in names if f"_{name}_COMPLETE={shell}_complete" not in script] == []
