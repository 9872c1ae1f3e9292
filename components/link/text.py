"""The text of a typed model, as a link holds it: plain in `text`, or compressed in `packed`."""

import base64
import zlib
from collections.abc import Mapping
from urllib.parse import quote

from model import InputError

TEXT_KEYS = TEXT, PACKED = "text", "packed"
ANY_VALUE = ("p.*", "start", "horizon")  # the keys of a scenario, whatever its text
MAX_BYTES = 16_000  # more than the longest text that is allowed, in any script
_LONGEST_PLAIN = 600  # characters in a link
_RAW_DEFLATE = -15


def text_pairs(text: str) -> dict[str, str]:
    """A short text stays readable. A long one is packed, to leave room in the link."""
    if len(quote(text)) <= _LONGEST_PLAIN:
        return {TEXT: text}
    deflated = zlib.compress(text.encode(), 9, _RAW_DEFLATE)
    return {PACKED: base64.urlsafe_b64encode(deflated).decode().rstrip("=")}


def text_in(pairs: Mapping[str, str]) -> str | None:
    if PACKED not in pairs:
        return pairs.get(TEXT)
    if TEXT in pairs:
        raise InputError(f"A link may hold {TEXT} or {PACKED}, but not both.")
    inflater = zlib.decompressobj(_RAW_DEFLATE)
    try:
        content = inflater.decompress(base64.urlsafe_b64decode(pairs[PACKED] + "=="), MAX_BYTES)
        if inflater.eof:
            return content.decode()
    except (ValueError, zlib.error):
        pass
    raise InputError(
        f"{PACKED} does not hold a model's text. The link may have been cut short on its way here."
    )


def described(fault: InputError) -> dict[str, str | int | None]:
    """A mistake in a text, for the editor. Not every mistake has a line."""
    return {"error": str(fault), "line": getattr(fault, "line", None)}
