"""What is optimal: the strategies side by side."""

from collections.abc import Sequence
from typing import Any

from dash import html

from components.link import Link
from components.link.options import CONTROLS, POPULATION, U4, WEIGHT_OF, WEIGHTS, Option
from components.page import charts, words
from components.page.blocks import card, csv_link, headline, help_mark, note, table
from components.page.charts import Figure, chart
from components.page.panel import panel
from components.page.widgets import Children
from model import InputError, optimal_control
from model.analyses import choi
from model.analyses.control import Policy
from model.definition.declaration import Model

SETTINGS: tuple[Option[Any], ...] = (CONTROLS, WEIGHTS, POPULATION, U4, *WEIGHT_OF.values())
_STRIDE = 10  # of the solver's times, when drawn


def own_controls(link: Link) -> tuple[str, ...]:
    """What `weights` refers to: the link's controls, or else the first strategy's."""
    given = link[CONTROLS]
    return given if given is not None else next((s.controls for s in link.model.strategies), ())


def weights_of(link: Link) -> dict[str, float]:
    """Each control's weight: its own key in the link, else its place in `weights`, else 1."""
    names, listed = own_controls(link), link[WEIGHTS]
    if listed and len(listed) != len(names):
        raise InputError(
            f"weights must list one number for each of the controls {', '.join(names)}."
        )
    placed = dict(zip(names, listed or (), strict=False))
    return {c.name: link[WEIGHT_OF[c.name]] or placed.get(c.name, 1.0) for c in link.model.controls}


def policy_of(link: Link, controls: Sequence[str]) -> Policy:
    weights = [weights_of(link)[name] for name in controls]
    population = link[POPULATION] or choi.POPULATION
    return optimal_control(link.scenario, controls, weights, population, link[U4])


def policies(link: Link) -> dict[str, Policy]:
    plans = {"No intervention": ()} | {s.label: s.controls for s in link.model.strategies}
    if link[CONTROLS] and link[CONTROLS] not in plans.values():
        plans["Your mix"] = own_controls(link)
    return {label: policy_of(link, controls) for label, controls in plans.items()}


def efforts_figure(model: Model, policy: Policy) -> Figure:
    data = []
    for column, control in enumerate(policy.problem.controls):
        k = model.controls.index(control) % len(charts.SERIES)
        time, effort = policy.time[::_STRIDE], policy.efforts[::_STRIDE, column]
        name = f"{control.label} {charts.rich(control.name)}"
        data.append(charts.line(time, effort, name, charts.SERIES[k], 2.5, charts.DASHES[k]))
    yaxis = charts.share_axis("Effort", (-0.02, 1.04))
    return charts.figure(data, charts.time_axis(model, policy.time[-1]), yaxis, showlegend=True)


def classes_figure(model: Model, policy: Policy) -> Figure:
    lines = charts.class_lines(model, policy.time[::_STRIDE], policy.states[::_STRIDE])
    yaxis = charts.share_axis("Share", (-0.02, 1.02))
    return charts.figure(lines, charts.time_axis(model, policy.time[-1]), yaxis, showlegend=True)


def verdict(model: Model, found: dict[str, Policy]) -> str:
    label, best = min(found.items(), key=lambda item: item[1].objective)
    if not best.costs or best.averted <= 0:
        return "At these prices no intervention is worth its cost."
    averted, cost = words.people_time(best.averted, model), words.number(sum(best.costs.values()))
    return f"Best here: {label[0].lower()}{label[1:]}. It averts {averted} at a cost of {cost}."


def _policy_card(link: Link, label: str, policy: Policy) -> Children:
    model, names = link.model, list(policy.costs)
    weights = {WEIGHT_OF[name].key: weight for name, weight in weights_of(link).items()}
    own = link.change(controls=",".join(names) or "none", weights=None, **weights)
    tag = "-".join(names) or "none"
    last = words.percent(round(policy.states[-1, model.users], 4))
    use = f"Use peaks at {words.percent(policy.peak)} and ends at {last}."
    means = [f"{name} {words.percent(policy.efforts[:, k].mean())}" for k, name in enumerate(names)]
    effort = f"Mean effort: {', '.join(means)}."
    failed = "The solver did not converge: this is the best policy it found, not a proven optimum."
    return card(
        label,
        None if policy.converged else note(failed, kind="warning"),
        chart(f"classes-{tag}", classes_figure(model, policy), use, own, "control"),
        chart(f"efforts-{tag}", efforts_figure(model, policy), effort, own, "control")
        if names
        else note("The plain model, with no control at all."),
    )


@panel("control", *SETTINGS, heavy=True)
def control_panel(link: Link) -> Children:
    model, found = link.model, policies(link)
    unit = f"User-{model.family.time_unit}s"
    rows = [
        [
            label if policy.converged else f"{label} (not converged)",
            ", ".join(f"{name} {words.number(cost, 4)}" for name, cost in policy.costs.items())
            or "none",
            words.number(policy.user_time, 4),
            words.number(policy.objective, 5),
            words.percent(policy.peak, 3),
            words.number(policy.averted, 4),
        ]
        for label, policy in found.items()
    ]
    head = ["Policy", "Costs", unit, "Objective", "Peak use", f"{unit} averted"]
    about = help_mark(
        "optimal control",
        "Each policy sets its efforts, from 0 to 100%, moment by moment, to make the objective as "
        f"small as it can: the {unit.lower()} up to the horizon, plus the costs. An effort u with "
        f"the weight B costs ½·B·u² a {model.family.time_unit}.",
    )
    return [
        card(
            ["Side by side", about],
            headline(verdict(model, found)),
            table("Policies", head, rows),
            controls=[csv_link("strategies", link.query(trace="1"))],
        ),
        html.Div([_policy_card(link, *item) for item in found.items()], className="columns"),
    ]
