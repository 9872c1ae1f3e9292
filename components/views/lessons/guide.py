"""A step's words: its text, its prediction and its task."""

import math

from components.lessons.lesson import Prediction, Task
from components.link import Link
from components.link.options import CHECKED, GUESS
from components.page import html
from components.page.blocks import aria, note
from components.page.panel import panel
from components.page.widgets import Action, Children, Go, Widget
from components.teaching import budget, facts
from components.teaching.steps import (
    changed,
    is_close,
    meets,
    right_choice,
    setting_of,
    step_of,
    target_of,
    works,
)


class While(Widget):
    """Shows its children while the slider `name`, which starts at `initial`, is at `value`."""


def feedback(setting: Link, task: Task, tried: float) -> tuple[bool, str]:
    """Whether a value meets the task, and what to tell the student."""
    if meets(setting, task, tried):
        return True, f"Right. {facts.filled(setting, task.done)}"
    target, written = target_of(setting, task), facts.as_in_its_box(setting, task.slider, tried)
    if math.isclose(tried, target, rel_tol=1e-6) and task.side != "either":
        return False, f"Almost: {written} is exactly on the edge. Go a hair {task.side} it."
    too_high, opening = tried > target, ""
    if is_close(setting, task, tried):
        opening = "Close, but "
        too_high = too_high if task.side == "either" else task.side == "below"
    elif task.side != "either" and works(setting, task, tried):
        opening = "That works, but you can get closer: "
    miss = f"{written} is too {'high' if too_high else 'low'}"
    return False, f"{opening}{miss}. Hint: {facts.filled(setting, task.hint)}"


def _prediction(
    setting: Link, prediction: Prediction, guess: str | None, sliders: bool
) -> Children:
    there = changed(setting, prediction)
    buttons = [
        Action(label, {GUESS.key: key}, pressed=key == guess)
        for key, label in prediction.choices.items()
    ]
    content = [
        html.H3("Predict"),
        html.P(facts.filled(setting, prediction.question)),
        html.Div(buttons, className="row", role="group", **aria(label="Your prediction")),
    ]
    if guess not in prediction.choices:  # the stylesheet holds back the sliders and the task
        return html.Div(content, className="ask unanswered")
    right = right_choice(setting, prediction)
    result = (
        html.B("✓ You were right.", className="met")
        if guess == right
        else html.B(
            f"✗ Not what you predicted. It is “{prediction.choices[right]}”.", className="missed"
        )
    )
    why = html.P([result, " ", facts.filled(there, prediction.why)])
    as_begun = note("With the sliders as they began:") if sliders and not prediction.at else None
    content += [
        html.P([html.B("Now try it. "), facts.filled(there, prediction.trial)]),
        html.Details([html.Summary("Then compare with your prediction"), as_begun, why]),
    ]
    return html.Div(content, className="ask")


def paragraphs(setting: Link, text: str) -> list[Children]:
    return [html.P(part) for part in facts.filled(setting, text).strip().split("\n\n")]


def added(setting: Link, lines: str) -> Children:
    whole = Go("Open the whole model, and change it", query=setting.query())
    return html.Div([html.Pre(lines.strip()), whole], className="added")


@panel("lesson-text", GUESS, heavy=True)
@budget.limited()
def text_panel(link: Link) -> Children:
    step = step_of(link)
    setting = setting_of(step)
    return [
        *paragraphs(setting, step.text),
        added(setting, step.adds) if step.adds else None,
        step.prediction and _prediction(setting, step.prediction, link[GUESS], bool(step.sliders)),
    ]


@panel("lesson-task", CHECKED, heavy=True)
@budget.limited()
def task_panel(link: Link) -> Children:
    step = step_of(link)
    if not (task := step.task):
        return None
    setting, tried = setting_of(step), link[CHECKED]
    initial = facts.compute(setting, f"value:{task.slider}")
    met, text = (False, "") if tried is None else feedback(setting, task, tried)
    # A miss names its value and has the hint, so it stays while the student tries another.
    said = While(children=text, name=task.slider, value=tried, initial=initial) if met else text
    check = Action("Check", {CHECKED.key: initial}, "primary", copies={CHECKED.key: task.slider})
    return html.Div(
        [
            html.H3("Your task"),
            html.Div([html.P(facts.filled(setting, task.text)), check], className="task"),
            html.P(said, className="met" if met else "missed", role="status"),
        ],
        className="ask",
    )
