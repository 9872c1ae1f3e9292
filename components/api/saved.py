"""Saved scenarios: checking a file of them, and comparing some."""

from components.api.answers import Answer
from components.api.routing import body, route
from components.link import Link, saved, scenario_query
from components.link.options import COMPARE
from model import InputError, trajectory
from model.support.tables import Table, frame, from_records, to_records


@route("scenarios", method="POST")
def scenarios(link: Link) -> Answer:
    """Checks a file of named scenarios, and returns them."""
    rows = saved.read_file(body(saved.MAX_BYTES))
    table: Table = {"name": [name for name, _ in rows], "link": [query for _, query in rows]}
    document = {"format": saved.FORMAT, "version": saved.VERSION, "scenarios": to_records(table)}
    return Answer(document, lambda: frame(table))


@route("compare")
def compare(link: Link) -> Answer:
    if not (named := saved.read_compared(link[COMPARE])):
        raise InputError("compare must list from 1 to 4 scenarios, each with a name and a link.")
    runs = []
    for name, scenario in named:
        run, model = trajectory(scenario), scenario.model
        runs.append(
            {
                "name": name,
                "link": scenario_query(scenario),
                "time_unit": model.family.time_unit,
                "time": run.time.tolist(),
                "users": run.states[:, model.users].tolist(),
            }
        )
    return Answer(
        {"runs": runs},
        lambda: frame(from_records(runs)).drop(columns="link").explode(["time", "users"]),
    )
