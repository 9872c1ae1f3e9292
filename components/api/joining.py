"""How other devices join. These routes are internal: only the page's own scripts use them."""

import gzip
import io

from flask import Response, current_app, request

from components import workload
from components.api.responses import as_json, compressed
from components.api.routing import blueprint
from model import InputError

ROOM = "ROOM"  # in the server's settings: its origin as other devices reach it


@blueprint.get("/_room")
def room() -> Response:
    """Asked only by a page that was opened on the server's own computer."""
    return as_json({"origin": current_app.config.get(ROOM)})


@blueprint.get("/_qr.svg")
def qr_code() -> Response:
    address = request.args.get("address", "")
    if not address.startswith(("http://", "https://")):
        raise InputError("address must be a link.")

    def draw() -> workload.Answer:
        import segno  # not needed at first

        try:
            code = segno.make_qr(address, error="L")
        except segno.DataOverflowError:
            raise InputError("This link is too long for a QR code.") from None
        picture = io.BytesIO()
        code.save(picture, kind="svg", light="#fff", omitsize=True)
        sharp = picture.getvalue().replace(b"<svg ", b'<svg shape-rendering="crispEdges" ')
        return workload.Answer(gzip.compress(sharp))

    body, _ = workload.shared(("qr", address), draw, workload.LIGHT.turn(10, compiled=False))
    return compressed(body, "image/svg+xml", max_age=86_400)
