"""The text of a typed model, as a link holds it: plain in `text`, or compressed in `packed`."""

from collections.abc import Mapping
from urllib.parse import quote

from components.link.packing import packed, unpacked
from model import InputError

TEXT_KEYS = TEXT, PACKED = "text", "packed"
ANY_VALUE = ("p.*", "start", "horizon")  # the keys of a scenario, whatever its text
MAX_BYTES = 16_000  # more than the longest text that is allowed, in any script
_LONGEST_PLAIN = 600  # characters in a link


def text_pairs(text: str) -> dict[str, str]:
    """A short text stays readable. A long one is packed, to leave room in the link."""
    if len(quote(text)) <= _LONGEST_PLAIN:
        return {TEXT: text}
    return {PACKED: packed(text)}


def text_in(pairs: Mapping[str, str]) -> str | None:
    if PACKED not in pairs:
        return pairs.get(TEXT)
    if TEXT in pairs:
        raise InputError(f"A link may hold {TEXT} or {PACKED}, but not both.")
    return unpacked(PACKED, pairs[PACKED], "a model's text", MAX_BYTES)


def described(fault: InputError) -> dict[str, str | int | None]:
    """A mistake in a text, for the editor. Not every mistake has a line."""
    return {"error": str(fault), "line": getattr(fault, "line", None)}
