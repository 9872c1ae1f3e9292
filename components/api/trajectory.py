"""The classes over time."""

import model as lab
from components.api.answers import Answer, by_class
from components.api.routing import route
from components.link import Link
from components.link.options import POINTS


@route("trajectory")
def trajectory(link: Link) -> Answer:
    run = lab.trajectory(link.scenario, link[POINTS])
    return Answer({"time": run.time, "classes": by_class(link.model, run.states.T)}, run.to_frame)
