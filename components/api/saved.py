"""The routes for saved scenarios, and the model as SBML."""

from flask import Response

from components.api.routing import Answer, blueprint, body, checked_link, route
from components.link import Link, saved, scenario_query
from components.link.options import COMPARE
from model import InputError, trajectory
from model.definition.sbml import to_sbml


@route("scenarios", method="POST")
def scenarios(link: Link) -> Answer:
    """Checks a file of named scenarios, and returns them."""
    rows = saved.read_file(body(saved.MAX_BYTES))
    listed = [{"name": name, "link": query} for name, query in rows]
    document = {"format": saved.FORMAT, "version": saved.VERSION, "scenarios": listed}
    return Answer(document, ["name", "link"], rows)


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
        ["name", "time_unit", "time", "users"],
        (
            [run["name"], run["time_unit"], *point]
            for run in runs
            for point in zip(run["time"], run["users"], strict=True)
        ),
    )


@blueprint.get("/api/v1/sbml")
def sbml() -> Response:
    scenario = checked_link().scenario
    disposition = f'attachment; filename="{scenario.model.name}.sbml.xml"'
    text = to_sbml(scenario, f"Peer Pressure Lab scenario: ?{scenario_query(scenario)}")
    return Response(text, mimetype="application/xml", headers={"Content-Disposition": disposition})
