"""Reads a form's numbers as people type them, and asks where one could be read in two ways."""

import re
from collections.abc import Iterator, Mapping

from catalog.numerals import read_numeral, without_diameter_signs
from catalog.selectors.duty import Amount, Amounts
from catalog.units import FRACTION, LENGTH, SPEED, TIME, groups_thousands
from catalog.web.benches import Bench
from catalog.web.values import Values, option_of

# The languages in which 2,400 can only be two thousand four hundred.
_GROUP_WITH_A_COMMA = ("en", "zh", "ja", "ko", "he", "hi", "th", "")
_POINT_AND_THREE_DIGITS = re.compile(r"([1-9][0-9]{0,2})\.([0-9]{3})(?![0-9.,e]) *(.*)")
_BARE_FRACTION = re.compile(r"[0-9 -]*[0-9]/[0-9]+")
_TWO_WHOLE_NUMBERS = re.compile(r"[0-9]{2,}, ?[0-9]{2}(?![0-9]).*")
# An efficiency from here up is in per cent. One between 1 and this is a mistake.
_LEAST_PERCENTAGE = 10


def _amounts(bench: Bench, values: Mapping[str, str]) -> Iterator[tuple[str, str, Amount]]:
    for key, text in values.items():
        if isinstance(option := option_of(bench, key), Amount):
            yield key, text, option


def _groups_with_a_comma(accept_language: str) -> bool:
    return re.split("[-,;]", accept_language.lower())[0] in _GROUP_WITH_A_COMMA


def readings(bench: Bench, values: Mapping[str, str], accept_language: str) -> Values:
    """The values that are read otherwise than they are written. The form shows each."""
    read = {key: _reading(option, text, accept_language) for key, text, option in _amounts(bench, values)}
    return {key: text for key, text in read.items() if text != values[key]}


def _reading(option: Amount, typed: str, accept_language: str) -> str:
    text = without_diameter_signs(typed) if option.kind is LENGTH else typed
    try:
        numeral = read_numeral(text)
    except ValueError:
        return text
    if ";" in text:
        return text
    if numeral.is_ambiguous and "," in text:
        is_grouped = _groups_with_a_comma(accept_language) and _is_refused(option, text)
        return text.replace(",", "") if is_grouped else text
    if numeral.with_point is None and text.count(",") == 1 and "." not in text:
        text = text.replace(",", ".")
    is_a_share = option.kind is FRACTION and option.high == 1
    return f"{text} %" if is_a_share and not numeral.rest and numeral.value() >= _LEAST_PERCENTAGE else text


def _is_refused(option: Amount, text: str) -> bool:
    try:
        option.read(text)
    except ValueError as error:
        return "could mean" in str(error)
    return False


def questions(bench: Bench, values: Mapping[str, str], accept_language: str) -> dict[str, str]:
    """By field: what is asked about a value that would be read as a sound figure, but perhaps not the one meant."""
    asked = {key: _question(option, text, accept_language) for key, text, option in _amounts(bench, values)}
    return {key: question for key, question in asked.items() if question}


def _question(option: Amount, text: str, accept_language: str) -> str:
    has_a_decimal_point = _groups_with_a_comma(accept_language)
    if option.kind is LENGTH and _BARE_FRACTION.fullmatch(text):
        several = "; or put a semicolon between two values" if isinstance(option, Amounts) else ""
        return f"a fraction needs its unit, as in 1 7/16 in{several}"
    if (
        isinstance(option, Amounts)
        and has_a_decimal_point
        and ";" not in text
        and _TWO_WHOLE_NUMBERS.fullmatch(text)
    ):
        return "put a semicolon between two values, or write decimals with a point"
    if found := _POINT_AND_THREE_DIGITS.fullmatch(text):
        whole, decimals, unit = found.groups()
        could_group = option.kind in (SPEED, TIME) and groups_thousands(
            int(whole + decimals), unit, option.kind
        )
        is_in_inches = option.kind is LENGTH and unit.startswith(("in", '"'))
        if could_group or not (has_a_decimal_point or is_in_inches):
            return f"{text!r} could be read in two ways; write {whole}{decimals}, or {whole}.{decimals}0 for decimals"
    return ""
