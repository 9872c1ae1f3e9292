"""The layout of the Explore view, and its panels."""

from components.exhibits import frames
from components.exhibits.bifurcation import bifurcation_panel
from components.exhibits.equilibria import equilibria_table
from components.exhibits.flows import flow_diagram, flow_table
from components.exhibits.trajectory import run_panel
from components.link import Link
from components.page import html, maths
from components.page.blocks import card
from components.page.panel import panel
from components.page.view import View
from components.page.widgets import Children
from model import equilibria
from model.dynamics.long_run import long_run


@panel("details")
def details_panel(link: Link) -> Children:
    scenario = link.scenario
    outcome = long_run(scenario).fate
    return [
        card(
            "Equilibria",
            equilibria_table(scenario, equilibria(scenario), outcome),
            html.H2("Equations"),
            maths.equations(link.model),
        ),
        card("Who moves where", flow_diagram(scenario), flow_table(scenario, outcome)),
    ]


def layout(link: Link) -> Children:
    model = link.model
    return [
        run_panel.place(model, "run spread", frames=frames.ADDRESS),
        bifurcation_panel.place(model, "tall", pace=800, varies=model.contact),
        details_panel.place(model, "wide pair"),
    ]


VIEW = View("explore", "Explore", layout)
