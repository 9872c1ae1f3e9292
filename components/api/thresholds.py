"""The reproduction numbers."""

import model as lab
from components.api.answers import Answer
from components.api.routing import route
from components.link import Link


@route("thresholds")
def thresholds(link: Link) -> Answer:
    numbers = lab.thresholds(link.scenario)
    warning = {"formula_only": numbers.formula_only} if numbers.formula_only else {}
    return Answer({**numbers, **warning}, numbers.to_frame)
