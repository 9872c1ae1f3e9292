"""Decides whether numbers are shares, percent or per 1,000, and says so."""

import re
from collections.abc import Mapping, Sequence

from components.survey.numbers import Number
from components.survey.reading import OpenQuestionError, Reading
from model.support.errors import InputError

UNITS = {"share": "shares of 1", "percent": "percent", "per1000": "per 1,000"}
_WHOLE = {"share": 1, "percent": 100, "per1000": 1000}
_SIGNS = {"%": "percent", "‰": "per1000"}
_WORDS = {
    "other": r"per[ _]?(10|100|1[,. ]?000)[,. _]?000|per million|thousands|millions|['’]000",
    "per1000": r"‰|(per|pro|pour|por|/)[ _]?(1[,.\s_]?000|thousand|mille?(?![a-z]))",
    "percent": r"(?<!\d)(?<!\d )%|per[ _]?cent(?!ile)|prozent|pourcent|porcent|per[ _]100(?!\d)",
}
_SET = "Set unit to share, percent or per1000."


def shares(
    found: Sequence[Number], hints: Mapping[str, str], doubt: str | None, reading: Reading
) -> tuple[list[float], str]:
    """`hints` are texts that may name the unit, by where they stand, nearest first."""
    bare = [number.value for number in found if not number.sign]
    signs = [_SIGNS[number.sign] for number in found if number.sign]
    unit = reading.pick("unit", UNITS)
    if not bare:
        unit = signs[0]
        reading.note(f"The values are {UNITS[unit]}, as their signs say.")
    elif unit:
        reading.note(f"The values were read as {UNITS[unit]}, as chosen.")
    else:
        try:
            unit = _assumed(max(bare), signs, hints, doubt, reading)
        except OpenQuestionError:
            reading.offer("unit", "Unit", UNITS, None)
            raise
    reading.offer("unit", "Unit", UNITS if bare else {unit: UNITS[unit]}, unit)
    result = []
    for number in found:
        own = _SIGNS.get(number.sign, unit)
        if not 0 <= number.value <= _WHOLE[own]:
            raise InputError(
                f"{number.value:g} is not a prevalence: values in {own} lie from 0 to "
                f"{_WHOLE[own]:,}. Check value and unit."
            )
        result.append(float(f"{abs(number.value) / _WHOLE[own]:.14g}"))
    return result, unit


def _assumed(
    top: float, signs: list[str], hints: Mapping[str, str], doubt: str | None, reading: Reading
) -> str:
    if top > 1000:
        raise InputError(
            f"{top:g} is too large for a share, a percentage or a rate per 1,000. "
            "Set value to a column of prevalences, not of counts."
        )
    for place, text in hints.items():
        unit = next((u for u, words in _WORDS.items() if re.search(words, text.lower())), None)
        if unit == "other":
            raise OpenQuestionError("unit", f"The {place} names a unit that is not read. {_SET}")
        if unit:
            reading.note(f"The values were read as {UNITS[unit]}, as the {place} says.")
            return unit
    if signs and top <= 1:
        doubt = f"Only some values are marked as {UNITS[signs[0]]}."
    elif signs:
        reading.note(f"Some values are marked as {UNITS[signs[0]]}, so all were assumed to be.")
        return signs[0]
    if doubt or top > 100:
        doubt = doubt or f"Values up to {top:g} are neither shares nor percent."
        raise OpenQuestionError("unit", f"{doubt} {_SET}")
    if top > 1:
        reading.note(f"The values go up to {top:g}, so percent was assumed, not per 1,000.")
        return "percent"
    reading.note(f"No value is above 1, so shares were assumed: {top:.3g} is {100 * top:.3g}%.")
    return "share"
