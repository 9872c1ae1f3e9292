"""What is possible where, over two parameters."""

from components.api.answers import Answer
from components.api.routing import route
from components.exhibits.regimes import regimes_of
from components.link import Link


@route("regimes", heavy=True)
def regimes(link: Link) -> Answer:
    found = regimes_of(link)
    x, y = (parameter.name for parameter in found.parameters)
    return Answer(
        {
            "x_parameter": x,
            "y_parameter": y,
            "x": found.x,
            "y": found.y,
            "cells": found.cells,
            "regimes": found.regimes,
            "curves": found.curves,
            "complete": found.complete,
        },
        found.to_frame,
    )
