"""The forms that an answer is sent in."""

import gzip

from flask import Response, request


def compressed(body: bytes, mimetype: str, max_age: int) -> Response:
    """A cacheable response from a body that is gzipped already."""
    accepted = request.accept_encodings["gzip"] > 0
    response = Response(body if accepted else gzip.decompress(body), mimetype=mimetype)
    if accepted:
        response.content_encoding = "gzip"
    response.vary.add("Accept-Encoding")
    response.cache_control.public, response.cache_control.max_age = True, max_age
    return response
