"""Long texts in a link: raw DEFLATE, in URL-safe Base64."""

import base64
import zlib

from model import InputError

_RAW_DEFLATE = -15


def packed(text: str) -> str:
    deflated = zlib.compress(text.encode(), 9, _RAW_DEFLATE)
    return base64.urlsafe_b64encode(deflated).decode().rstrip("=")


def unpacked(key: str, text: str, what: str, max_bytes: int) -> str:
    inflater = zlib.decompressobj(_RAW_DEFLATE)
    try:
        content = inflater.decompress(base64.urlsafe_b64decode(text + "=="), max_bytes)
        if inflater.eof:
            return content.decode()
    except (ValueError, zlib.error):
        pass
    raise InputError(
        f"{key} does not hold {what}. The link may have been cut short on its way here."
    )
