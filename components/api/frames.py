"""The frames of a drag. This route is internal: only the page's own scripts use it."""

import gzip

import orjson
from flask import Response

from components import workload
from components.api.responses import compressed
from components.api.routing import blueprint, checked_link
from components.exhibits.frames import frames
from components.page.fields import stops
from model import InputError


@blueprint.get("/_frames/<build>/<key>")
def serve_frames(build: str, key: str) -> Response:
    link = checked_link()
    stops(link.model, key)  # refuses a slider that the model does not have

    def pack() -> workload.Answer:
        content = orjson.dumps(frames(link, key), option=orjson.OPT_SERIALIZE_NUMPY)
        return workload.Answer(gzip.compress(content, 1))

    try:
        turn = workload.LIGHT.turn(patience=0.5)  # later than that, the drag is half over
        body, _ = workload.shared(("frames", key, link.query()), pack, turn)
    except (workload.BusyError, InputError):  # no frames for now: the drag makes round trips
        return Response(status=204, headers={"Cache-Control": "no-store"})
    return compressed(body, "application/json", max_age=86_400)
