"""A whole lesson on paper: as a worksheet, or as a key with the computed answers."""

from components import link as links
from components.lessons.lesson import Prediction, Step, Task
from components.link import Link
from components.link.options import SHEET
from components.page import html
from components.page.blocks import note
from components.page.panel import panel
from components.page.widgets import Children, Go, Handout, Widget
from components.teaching import budget, facts
from components.teaching.checks import solution
from components.teaching.steps import (
    changed,
    lesson_keys,
    lesson_of,
    right_choice,
    setting_of,
    step_link,
    target_of,
)
from components.views.lessons import guide, stage


class Qr(Widget):
    """The QR code of a `query`."""


def layout(link: Link, authorship: Children) -> Children:
    lesson, keys, is_key = lesson_of(link), lesson_keys(link), link[SHEET] == "key"
    other = "worksheet" if is_key else "key"
    moves = [
        Handout(label="Print"),
        Go(f"Show the {other}", changes={SHEET.key: other}),
        Go("Open the lesson", query=step_link(link, 1)),
    ]
    title = [
        html.H2(f"{lesson.title}: the key" if is_key else lesson.title),
        html.P(lesson.summary),
        note(f"About {lesson.minutes} minutes. Scan the code to follow on a screen."),
        authorship,
    ]
    parts = [
        html.Div(moves, className="row moves"),
        html.Div(
            [html.Div(title, className="stack"), Qr(query=links.write(keys))], className="top"
        ),
        sheet_panel.place(None, "stack roomy"),
    ]
    return html.Div(parts, className="sheet stack")


@panel("lesson-sheet", SHEET, heavy=True)
@budget.limited()
def sheet_panel(link: Link) -> Children:
    """Any step's plot may give any prediction away, so a worksheet with one has its plots last."""
    lesson, is_key, steps, held_back = lesson_of(link), link[SHEET] == "key", [], []
    plots_last = not is_key and any(step.prediction for step in lesson.steps)
    for number, step in enumerate(lesson.steps, 1):
        setting, plot = setting_of(step), _plot(links.read(step_link(link, number)), step, is_key)
        text = [
            html.H3(f"{number}. {step.title}"),
            *guide.paragraphs(setting, step.text),
            guide.added(setting, step.adds) if step.adds else None,
            step.prediction and _prediction(setting, step.prediction, is_key),
            step.task and _task(setting, step.task, is_key),
        ]
        if plots_last:
            held_back.append(html.Section([html.H3(f"Step {number}"), plot], className="card"))
            steps.append(html.Section(text, className="card"))
        else:
            steps.append(
                html.Section([html.Div(text, className="stack"), plot], className="card both")
            )
    if not plots_last:
        return steps
    last_page = [html.H2("Plots for after your predictions", className="wide"), *held_back]
    ahead = note("Predict first. The plots are at the end.")
    return [ahead, *steps, html.Div(last_page, className="afterwards")]


def _plot(link: Link, step: Step, is_key: bool) -> Children:
    """The step's stage once it is predicted, or once it is solved, with nothing that moves."""
    budget.require_time_left()
    setting, remark = setting_of(step), None
    if step.prediction:
        link = link.change(guess=right_choice(setting, step.prediction))
    if step.task and is_key:
        link = link.change(checked=solution(setting, step.task))
    if step.prediction and is_key:
        link, remark = changed(link, step.prediction), note("As the prediction has it:")
    elif step.task and is_key:
        link = facts.set_to(link, step.task.slider, solution(setting, step.task))
        remark = note("With the task met:")
    drawn = stage.draw(link)
    for chart in stage.charts_in(drawn):
        for behaviour in ("live", "click", "playback"):
            chart.props.pop(behaviour, None)
    return html.Div([remark, html.Div(drawn, className="stack")], className="stage")


def _prediction(setting: Link, prediction: Prediction, is_key: bool) -> Children:
    there = changed(setting, prediction)
    right = right_choice(setting, prediction) if is_key else None
    choices = [
        html.B(f"☑ {label}") if key == right else html.Span(f"☐ {label}")
        for key, label in prediction.choices.items()
    ]
    content = [
        html.P([html.B("Predict. "), facts.filled(setting, prediction.question)]),
        html.Div(choices, className="row"),
        html.P([html.B("Now try it. "), facts.filled(there, prediction.trial)]),
        html.P(facts.filled(there, prediction.why))
        if is_key
        else _blank("What happened, and why?"),
    ]
    return html.Div(content, className="ask")


def _task(setting: Link, task: Task, is_key: bool) -> Children:
    asked = html.P([html.B("Your task. "), facts.filled(setting, task.text)])
    if not is_key:
        return html.Div(
            [asked, _blank(f"{facts.sliders_of(setting.model).get(task.slider, 'Value')}:")],
            className="ask",
        )
    target, example = (
        facts.as_in_its_box(setting, task.slider, float(f"{value:.4g}"))
        for value in (target_of(setting, task), solution(setting, task))
    )
    side = "from" if task.side == "either" else task.side
    answer = f"Accepted: up to {100 * task.tolerance:g}% {side} {target}, such as {example}. "
    return html.Div(
        [asked, html.P([html.B(answer), facts.filled(setting, task.done)])], className="ask"
    )


def _blank(prompt: str) -> Children:
    return html.P(prompt, className="note blank")
