"""Who moves where: the flows as a diagram and as a table."""

from collections import defaultdict

from components.page import html, maths, words
from components.page.blocks import note, table
from components.page.charts import colour
from components.page.widgets import Children, Markup, Tree, unchanging
from model import Scenario
from model.definition.declaration import Model
from model.definition.formula import Formula
from model.dynamics.fate import Fate


def flow_table(scenario: Scenario, fate: Fate) -> Children:
    model = scenario.model
    states = [scenario.start, *([fate.state] if fate.state else [])]
    values = [scenario.parameters | dict(zip(model.class_names, s, strict=True)) for s in states]
    rows = [
        [
            f"{flow.source} → {flow.target}, {flow.label}",
            _rate(model, flow.rate),
            *(words.number(round(1000 * flow.rate(each), 6)) for each in values),
        ]
        for flow in model.flows
        if not flow.is_ageing
    ]
    head = ["Flow", "Rate", "At the start", "Long run"][: 2 + len(states)]
    return html.Div(
        [table("Flows", head, rows), note(f"People per {model.family.time_unit}, out of 1,000.")]
    )


@unchanging
def _rate(model: Model, rate: Formula) -> Children:
    return maths.math(maths.typeset(rate, model))


def flow_diagram(scenario: Scenario) -> Children:
    """The classes in a row. Flows to the right arch above it, and flows to the left below."""
    model, width = scenario.model, 520
    pitch, middle = width / len(model.classes), 104
    arrows: dict[tuple[int, int], dict[str, None]] = defaultdict(dict)
    for flow in model.flows:
        if not flow.is_ageing:
            ends = model.class_index(flow.source), model.class_index(flow.target)
            for parameter, value in zip(model.parameters, scenario.values, strict=True):
                if parameter.name in flow.rate.names:
                    arrows[ends][f"{words.symbol(parameter)} {words.number(value)}"] = None

    shapes: list[Tree] = []
    for (source, target), rates in arrows.items():
        side, reach = (-1 if target > source else 1), abs(target - source)
        inset = -side * (22 if reach == 1 else -8)
        x0, x1 = (source + 0.5) * pitch + inset, (target + 0.5) * pitch - inset
        y, rise = middle + side * 25, side * (26 if reach == 1 else 76)
        path = f"M{x0},{y} C{x0},{y + rise} {x1},{y + rise} {x1},{y + side * 7}"
        tip = f"M{x1 - 5},{y + side * 9} h10 L{x1},{y} z"
        label = {"x": (x0 + x1) / 2, "y": y + 0.78 * rise + (15 if side > 0 else -6)}
        shapes += [
            ["path", {"d": path, "className": "arrow"}],
            ["path", {"d": tip, "className": "tip"}],
            ["text", label, ", ".join(rates)],
        ]
    for index, compartment in enumerate(model.classes):
        x = (index + 0.5) * pitch
        box = {"x": x - 50, "y": middle - 24, "width": 100, "height": 48, "rx": 9}
        shapes += [
            ["rect", box | {"style": {"stroke": colour(model, index)}}],
            ["text", {"x": x, "y": middle - 4, "className": "name"}, compartment.name],
            ["text", {"x": x, "y": middle + 15}, compartment.label],
        ]
    label_text = "Flow diagram. The table below lists the same flows."
    frame = {
        "viewBox": f"0 0 {width} 212",
        "className": "flows",
        "role": "img",
        "aria-label": label_text,
    }
    ageing = None
    if any(flow.is_ageing for flow in model.flows):
        rate = words.number(scenario.parameters["mu"])
        ageing = note(
            f"Every class also ages out at μ {rate}, and newcomers join {model.class_names[0]}."
        )
    return html.Div([Markup(["svg", frame, *shapes]), ageing])
