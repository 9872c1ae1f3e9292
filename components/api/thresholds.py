"""The reproduction numbers."""

import model as lab
from components.api.answers import Answer
from components.api.routing import route
from components.link import Link


@route("thresholds")
def thresholds(link: Link) -> Answer:
    numbers = lab.thresholds(link.scenario)
    return Answer(numbers, numbers.to_frame)
