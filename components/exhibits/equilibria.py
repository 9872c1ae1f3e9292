"""The table of equilibria, and the flows with their diagram."""

from collections import defaultdict
from collections.abc import Sequence

from dash import html

from components.link import exact, exact_list
from components.page import maths, words
from components.page.blocks import card, handle, note, table
from components.page.charts import colour
from components.page.widgets import Action, Children, Markup, Tree
from model import Scenario
from model.dynamics.equilibria import Equilibrium
from model.dynamics.fate import Fate

_STABILITY = {True: "● stable", False: "○ unstable", None: "◐ zero eigenvalue"}


def equilibria_table(scenario: Scenario, found: Sequence[Equilibrium], fate: Fate) -> Children:
    model = scenario.model
    rows = []
    for each in found:
        name: Children = words.sentence(each.kind)
        if min(each.state) >= 0:
            name = Action(name, {"start": exact_list(each.state)}, kind="row-action")
        ends_here = html.Small("this run ends here") if each.state == fate.state else None
        rows.append(
            [
                [name, ends_here],
                *(words.percent(share, 3) for share in each.state),
                _STABILITY[each.stable],
                html.Div(
                    [html.Div(_complex(z)) for z in each.eigenvalues if z.imag >= 0],
                    className="spectrum",
                ),
            ]
        )
    remarks = ["Click a row to start the run there."]
    if any(min(each.state) < 0 for each in found):
        remarks.append("A run cannot start from a negative share.")
    if not all(each.isolated for each in found):
        remarks.append(
            "These are not isolated: they lie on whole lines of equilibria, "
            "and where a run stops depends on its start."
        )
    if any(each.stable is None for each in found):
        remarks.append(
            "With a zero eigenvalue, the eigenvalues cannot tell whether a state is stable."
        )
    head = ["State", *model.class_names, "Stability", "Eigenvalues"]
    return html.Div(
        [table("Equilibria", head, rows), note(" ".join(remarks))], **handle("equilibria")
    )


def _complex(value: complex) -> str:
    real = words.number(value.real)
    return f"{real} ± {words.number(value.imag)}i" if value.imag else real


def flow_table(scenario: Scenario, fate: Fate) -> Children:
    model = scenario.model
    states = [scenario.start, *([fate.state] if fate.state else [])]
    values = [scenario.parameters | dict(zip(model.class_names, s, strict=True)) for s in states]
    rows = [
        [
            f"{flow.source} → {flow.target}, {flow.label}",
            maths.math(maths.typeset(flow.rate, model)),
            *(words.number(round(1000 * flow.rate(each), 6)) for each in values),
        ]
        for flow in model.flows
        if not flow.is_ageing
    ]
    head = ["Flow", "Rate", "At the start", "Long run"][: 2 + len(states)]
    return html.Div(
        [table("Flows", head, rows), note(f"People per {model.family.time_unit}, out of 1,000.")]
    )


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


def handout(scenario: Scenario) -> Children:
    """The scenario in full. Only the printed page shows it, in place of the sidebar."""
    model = scenario.model
    rates = zip(model.parameters, scenario.values, strict=True)
    shares = [
        [words.class_title(model, i), words.percent(s, 8)] for i, s in enumerate(scenario.start)
    ]
    return card(
        f"{words.model_title(model)}, {model.family.population}",
        table(
            "Parameters",
            ["Parameter", "Value", "Unit"],
            [[words.named(p), exact(v), words.unit(p, model)] for p, v in rates],
        ),
        table(
            "Start",
            ["Start", "Share"],
            [*shares, ["Horizon", words.duration(scenario.horizon, model, 8)]],
        ),
        kind="printed",
    )
