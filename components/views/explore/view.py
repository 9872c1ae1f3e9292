"""The layout of the Explore view, and its panels."""

import numpy as np
from dash import html

from components.exhibits import bifurcation as branches
from components.exhibits import equilibria as details
from components.exhibits import frames
from components.exhibits import trajectory as over_time
from components.exhibits.pin import comparison, pinned
from components.exhibits.verdict import badges, summaries, verdict
from components.link import Link, scenario_query
from components.link.options import AXIS, FROM, PIN, SCALE, SHOW, TO, VARY
from components.page import fields, maths, words
from components.page.blocks import card, explained, help_mark, note
from components.page.charts import chart
from components.page.panel import panel
from components.page.view import View
from components.page.widgets import Action, Children, Live, Tick
from model import equilibria, fate, trajectory
from model.definition.declaration import Model


@panel("run", SCALE, PIN, urgent=True)
def run_panel(link: Link) -> Children:
    scenario, model, pin = link.scenario, link.model, pinned(link)
    (summary,) = summaries(model, scenario.cases(), np.array([scenario.start]))
    run = trajectory(scenario)
    baseline = trajectory(pin.change(horizon=scenario.horizon)) if pin else None
    drawing = over_time.figure(model, run, summary.fate, link[SCALE] == "log", baseline)
    about = help_mark(
        "this plot",
        "; ".join(f"{c.label} ({c.name}) {c.meaning}" for c in model.classes) + ".",
        "The dotted line is where use ends up in the long run, which may be far beyond the plot.",
    )
    pin_button = Action(
        "Unpin" if pin else "Pin", {PIN.key: None if pin else scenario_query(scenario)}
    )
    warning = over_time.out_of_bounds(model, run.states, summary.fate)
    return [
        html.Div([verdict(summary), badges(model, summary)], className="summary"),
        card(
            ["Over time", about],
            chart(
                "trajectory",
                drawing,
                over_time.summary(model, run),
                link,
                "trajectory",
                live={"lines": True},
            ),
            note(Live("pin", comparison(pin, fate(pin), scenario, summary.fate))) if pin else None,
            None if model.mechanistic else note(Live("bounds", warning), kind="warning"),
            controls=[Tick("Log scale", SCALE.key, "log"), pin_button],
        ),
    ]


@panel("bifurcation", VARY, FROM, TO, SHOW, AXIS)
def bifurcation_panel(link: Link) -> Children:
    plot = branches.plot_of(link)
    parameter = plot.parameter
    about = help_mark(
        "this plot",
        "Each line is a level at which use would stay. Runs move towards a solid line and away "
        "from a dashed one, so a dashed line divides the starts that end up differently.",
        "At a fold a level appears or vanishes; at a Hopf point it gives way to waves. Click "
        "anywhere to set the parameter.",
        "The bifurcation at R0 = 1 is backward when its coefficient a is above 0: the endemic line "
        "then bends back over R0 < 1, where use can last.",
    )
    # R0 need not be proportional to the parameter, so the browser interpolates between samples.
    samples = np.linspace(*plot.window, 200 if plot.against_R0 else 2)
    scale = {"values": samples, "positions": plot.x(samples)}
    return card(
        ["Where it can settle", about],
        chart(
            "bifurcation",
            branches.figure(plot, branches.here(plot, fate(link.scenario))),
            branches.summary(plot),
            link,
            "bifurcation",
            click={"x": {"key": parameter.name, "limits": parameter.limits, "scale": scale}},
            live={
                "marker": parameter.name,
                "initial": parameter.default,
                "shown": plot.shown,
                "scale": scale,
            },
        ),
        controls=[fields.vary_choice(link.model), _axes(link.model, plot)],
    )


def _axes(model: Model, plot: branches.Plot) -> Children:
    symbol = words.symbol(plot.parameter)
    scales = [(f"{symbol}, log scale", "log"), (f"{symbol}, even scale", "linear")]
    scales.append(("R0, as in the papers", "R0"))
    low, high = (float(f"{end:.3g}") for end in plot.window)
    return explained(
        "Axes",
        "Choose what the axes show",
        fields.option_choice(
            SHOW, "Show", fields.class_choices(model), model.class_names[model.users]
        ),
        fields.option_choice(AXIS, "Against", scales),
        fields.option_field(FROM, f"{symbol} from", initial=low),
        fields.option_field(TO, f"{symbol} to", initial=high),
        kind="menu",
    )


@panel("details")
def details_panel(link: Link) -> Children:
    scenario = link.scenario
    outcome = fate(scenario)
    return [
        details.handout(scenario),
        card(
            "Equilibria",
            details.equilibria_table(scenario, equilibria(scenario), outcome),
            html.H2("Equations"),
            maths.equations(link.model),
        ),
        card(
            "Who moves where", details.flow_diagram(scenario), details.flow_table(scenario, outcome)
        ),
    ]


def layout(link: Link) -> Children:
    model = link.model
    return [
        run_panel.place(model, "run spread", frames=frames.ADDRESS),
        bifurcation_panel.place(model, "tall", pace=800, varies=model.contact),
        details_panel.place(model, "wide pair"),
    ]


VIEW = View("explore", "Explore", layout)
