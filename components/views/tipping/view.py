"""The layout of the Tipping points view, and its panels."""

from components.exhibits import basins as starts
from components.exhibits import bifurcation as branches
from components.exhibits import hysteresis as loop
from components.exhibits import portrait as phase
from components.exhibits import regimes as parameters
from components.link import Link
from components.link.options import (
    DIMENSIONS,
    EXTENT,
    SIZE,
    VARY,
    X_CLASS,
    X_PARAMETER,
    X_RANGE,
    Y_CLASS,
    Y_PARAMETER,
    Y_RANGE,
    Z_CLASS,
)
from components.page import fields, words
from components.page.blocks import card, explained, headline, help_mark
from components.page.charts import chart
from components.page.panel import panel
from components.page.view import View
from components.page.widgets import Children, Choice
from model import equilibria
from model.analyses.basins import Plane, plane_of
from model.analyses.hysteresis import hysteresis
from model.analyses.portrait import portrait
from model.definition.declaration import Model


@panel("basins", X_CLASS, Y_CLASS, EXTENT, SIZE, heavy=True)
def basins_panel(link: Link) -> Children:
    scenario, model = link.scenario, link.model
    found, points = starts.map_of(link, zoom=True)
    plane, names = found.plane, model.class_names
    about = help_mark(
        "this map",
        "Each point is a start, coloured by where it ends up in the long run. The two axes set two "
        f"classes, and “{model.classes[plane.rest].label}” takes whoever is left.",
    )
    zooms = [("Automatic", None), *((f"Up to {words.percent(e)}", e) for e in starts.EXTENTS)]
    click = {
        "x": {"key": f"start.{names[plane.x]}", "limits": (0, 1)},
        "y": {"key": f"start.{names[plane.y]}", "limits": (0, 1)},
        "rest": f"start.{names[plane.rest]}",
        "room": plane.room,
    }
    shown = link.change(extent=round(float(found.x[0] + found.x[-1]), 9))
    return card(
        ["Which starts tip?", about],
        headline(starts.headline(scenario, found, points)),
        chart(
            "basins",
            starts.figure(scenario, found),
            starts.summary(scenario, found),
            shown,
            "basins",
            click=click,
        ),
        controls=[
            explained(
                "Axes",
                "Choose what the axes show",
                *_class_choices(model, plane),
                Choice("Zoom", [(label, {EXTENT.key: extent}) for label, extent in zooms]),
                kind="menu",
            )
        ],
    )


def _class_choices(model: Model, plane: Plane) -> list[Children]:
    names = model.class_names
    return fields.pair_choices(
        (X_CLASS, Y_CLASS), fields.class_choices(model), (names[plane.x], names[plane.y])
    )


@panel("regimes", X_PARAMETER, Y_PARAMETER, X_RANGE, Y_RANGE, SIZE, heavy=True)
def regimes_panel(link: Link) -> Children:
    scenario, model, found = link.scenario, link.model, parameters.map_of(link)
    first, second = found.parameters
    about = help_mark(
        "this map",
        "Each point is a pair of rates, coloured by what can happen there from any start. The "
        "other rates stay as they are in the sidebar.",
        "An endemic level appears at the fold curve and gives way to waves at the Hopf curve. "
        "Between the fold and R0 = 1, use can last although R0 is below 1.",
    )
    click = {
        axis: {"key": p.name, "limits": p.limits}
        for axis, p in zip("xy", found.parameters, strict=True)
    }
    choices = fields.pair_choices(
        (X_PARAMETER, Y_PARAMETER),
        fields.parameter_choices(model.parameters),
        (first.name, second.name),
        resets=(X_RANGE, Y_RANGE),
    )
    return card(
        ["Which parameters tip?", about],
        headline(parameters.headline(scenario, found)),
        chart(
            "regimes",
            parameters.figure(scenario, found),
            parameters.summary(model, found),
            link,
            "regimes",
            click=click,
        ),
        controls=[explained("Axes", "Choose what the axes show", *choices, kind="menu")],
    )


@panel("portrait", X_CLASS, Y_CLASS, Z_CLASS, DIMENSIONS, heavy=True)
def portrait_panel(link: Link) -> Children:
    scenario, model = link.scenario, link.model
    plane = plane_of(scenario, link[X_CLASS], link[Y_CLASS])
    found, classes = portrait(scenario, plane), [plane.x, plane.y]
    choices = _class_choices(model, plane)
    if link[DIMENSIONS] == "3":
        others = [
            choice for k, choice in enumerate(fields.class_choices(model)) if k not in classes
        ]
        third = link[Z_CLASS] if link[Z_CLASS] in dict(others).values() else None
        classes.insert(1, model.class_index(third) if third else plane.rest)
        choices.append(
            fields.option_choice(Z_CLASS, "Depth", others, model.class_names[plane.rest])
        )
    about = help_mark(
        "this plot",
        "Each line is one run, followed for twice the horizon. Lines may seem to cross, because "
        "the plot cannot show every class. In 3D, drag to turn it; the cones are the vector field.",
    )
    drawing = phase.figure(model, found, equilibria(scenario), classes)
    return card(
        ["Phase portrait", about],
        chart("portrait", drawing, phase.summary(found), link, "portrait"),
        controls=[
            fields.option_choice(
                DIMENSIONS, "Dimensions", [("2D", "2"), ("3D", "3")], buttons=True
            ),
            explained("Axes", "Choose what the axes show", *choices, kind="menu"),
        ],
    )


@panel("hysteresis", VARY, heavy=True)
def hysteresis_panel(link: Link) -> Children:
    model, found = link.model, hysteresis(link.scenario, link[VARY])
    drawing = loop.figure(branches.plot_of(link), found)
    playback = loop.playback(model, found, len(drawing["data"]))
    about = help_mark(
        "this plot",
        "Hysteresis means that the way back differs from the way there. The population starts at "
        "the stable state with the least use, and is simulated as the rate moves in small steps.",
    )
    return card(
        ["Does it go back?", about],
        chart(
            "hysteresis", drawing, loop.summary(model, found), link, "hysteresis", playback=playback
        ),
        controls=[fields.vary_choice(model)],
    )


def layout(link: Link) -> Children:
    panels = (basins_panel, regimes_panel, portrait_panel, hysteresis_panel)
    return [each.place(link.model, "tall") for each in panels]


VIEW = View("tipping", "Tipping points", layout)
