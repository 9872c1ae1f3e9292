"""The exceptions that users are meant to hear of."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """Bad input. The message names the field and says what is allowed."""


class BusyError(Exception):
    """The server has no room for this now. Asking again shortly will work."""


def quoted(text: str) -> str:
    """A user's text in quotation marks, cut short enough for a message."""
    return f"“{text if len(text) <= 40 else text[:40] + '…'}”"


def suggestion(text: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known name, or nothing if none is near."""
    names = {name.lower(): name for name in known}
    nearest = get_close_matches(text[:40].lower(), names, n=1, cutoff=0.5)
    return f" Did you mean “{names[nearest[0]]}”?" if nearest else ""


def require_within(field: str, value: float, low: float, high: float) -> float:
    """Return `value` if it lies from `low` to `high`, which NaN never does."""
    if not low <= value <= high:
        raise InputError(f"{field} must be from {_plain(low)} to {_plain(high)}, not {value:g}.")
    return value


def require_one_of(field: str, value: str, allowed: Iterable[str]) -> str:
    """Return `value` if it is among `allowed`."""
    names = list(allowed)
    if value not in names:
        raise InputError(
            f"{field} must be one of {', '.join(names)}, not {quoted(value)}."
            + suggestion(value, names)
        )
    return value


def _plain(number: float) -> str:
    return f"{number:,.10f}".rstrip("0").rstrip(".")
