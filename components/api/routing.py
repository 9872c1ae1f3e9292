"""Serves the declared routes."""

import csv
import io
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from typing import Any

import orjson
from flask import Blueprint, Response, abort, request

from components import link as links
from components import workload
from components.link import Link
from components.link.options import TRACE
from model.definition.declaration import Model
from model.support.arrays import Floats
from model.support.errors import quoted, suggestion

# A script would rather wait than retry, but its work must still fit into a router's 30 seconds.
PATIENCE = 15


@dataclass(frozen=True)
class Answer:
    """`data` is the JSON form; `columns` and the lazy `rows` are the CSV form."""

    data: Mapping[str, Any]
    columns: Sequence[str]
    rows: Iterable[Sequence[Any]]


def records(name: str, listed: Sequence[Mapping[str, Any]], **more: Any) -> Answer:
    """An answer that is a table already: flat records with the same keys, listed under `name`."""
    return Answer({name: listed, **more}, list(listed[0]), (list(each.values()) for each in listed))


Compute = Callable[[Link], Answer]
ROUTES: dict[str, tuple[Compute, bool, str]] = {}
blueprint = Blueprint("api", __name__)


def route(name: str, heavy: bool = False, method: str = "GET") -> Callable[[Compute], Compute]:
    def declare(compute: Compute) -> Compute:
        ROUTES[name] = compute, heavy, method
        return compute

    return declare


@blueprint.get("/healthz")
def health() -> Response:
    return Response("ok\n", mimetype="text/plain")


@blueprint.route("/api/v1/<file>", methods=["GET", "POST"])
def serve(file: str) -> Response:
    name = file.removesuffix(".csv")
    if name not in ROUTES:
        abort(404, f"There is no route {quoted(name)}.{suggestion(name, ROUTES)}")
    compute, heavy, method = ROUTES[name]
    if request.method.replace("HEAD", "GET") != method:
        abort(405, f"The route {name} takes {method} requests.")
    link = checked_link()
    with workload.HEAVY.turn(PATIENCE) if heavy else nullcontext():
        answer = compute(link)
        if name == file:
            encoded = orjson.dumps(answer.data, default=_plain, option=orjson.OPT_SERIALIZE_NUMPY)
            return Response(encoded, mimetype="application/json")
        page = request.base_url.removesuffix(f"api/v1/{file}")
        source = f"{page}?{link.query(trace=None)}" if link[TRACE] == "1" else None
        disposition = f'attachment; filename="{links.file_name(link, name)}.csv"'
        table = as_csv(answer, source)
        return Response(table, mimetype="text/csv", headers={"Content-Disposition": disposition})


def checked_link() -> Link:
    return links.read(request.query_string.decode(errors="replace")).checked()


def body(limit: int) -> bytes:
    """The request's body, whatever type it claims to be. It is read into memory and no further."""
    content = b"" if (request.content_length or 0) > limit else request.stream.read(limit + 1)
    if max(request.content_length or 0, len(content)) > limit:
        abort(413, f"The file is larger than the limit of {limit / 1e6:g} MB.")
    return content


def as_csv(answer: Answer, source: str | None = None) -> str:
    """With a `source`, a last column gives it in the first row."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow([*map(_cell, answer.columns), *(["link"] if source else [])])
    for number, row in enumerate(answer.rows):
        writer.writerow([*map(_cell, row), *([None if number else source] if source else [])])
    return text.getvalue()


def by_class(model: Model, state: Sequence[Any] | Floats | None) -> dict[str, Any] | None:
    """A state as an object keyed by class. For many states, pass them as (classes, states)."""
    return None if state is None else dict(zip(model.class_names, state, strict=True))


def _cell(value: Any) -> Any:
    if isinstance(value, str):  # a spreadsheet would run such text as a formula
        return f"'{value}" if value.lstrip().startswith(("=", "+", "-", "@")) else value
    value = _plain(value) if hasattr(value, "tolist") else value
    if isinstance(value, bool):
        return str(value).lower()
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _plain(array: Any) -> Any:
    return array.tolist()
