"""Which starts end where."""

from components.api.answers import Answer, described
from components.api.routing import route
from components.exhibits.basins import basins_of
from components.link import Link
from model.analyses.basins import tipping_points


@route("basins", heavy=True)
def basins(link: Link) -> Answer:
    model, (found, upwards) = link.model, basins_of(link, zoom=False)
    plane = found.plane
    x, y = model.class_names[plane.x], model.class_names[plane.y]
    lines = {x: tipping_points(link.scenario, plane, plane.x), y: upwards}
    return Answer(
        {
            "x_class": x,
            "y_class": y,
            "x": found.x,
            "y": found.y,
            "cells": found.cells,
            "outcomes": [described(outcome) for outcome in found.outcomes],
            "boundaries": found.boundaries,
            "tipping_points": [
                {
                    "class": name,
                    "share": point.share,
                    "precision": point.precision,
                    "below": described(point.below),
                    "above": described(point.above),
                }
                for name, points in lines.items()
                for point in points
            ],
        },
        found.to_frame,
    )
