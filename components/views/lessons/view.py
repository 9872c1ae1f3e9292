"""The Lessons view: the list of lessons, or one step."""

from dash import html

from components import link as links
from components.exhibits import gallery
from components.lessons.lesson import LESSONS, Prediction, Step, Task
from components.link import Link
from components.link.options import CHECKED, GUESS, LESSON, STEP
from components.page import words
from components.page.blocks import aria, card, headline, note
from components.page.panel import panel
from components.page.view import View
from components.page.widgets import Action, Children, Go, Widget
from components.views.lessons import facts

_ORDER = [(name, k + 1) for name, lesson in LESSONS.items() for k in range(len(lesson.steps))]
_CLASS_MINUTES = 45


class Prepare(Widget):
    """Adds a step's scenario to a link that names only the step."""


def step_query(name: str, number: int) -> str:
    scenario = links.read(LESSONS[name].steps[number - 1].scenario).checked()
    return scenario.query(view=VIEW.name, lesson=name, step=number)


def _current(link: Link) -> tuple[str, int, Step]:
    name = link[LESSON] or next(iter(LESSONS))
    number = min(int(link[STEP]), len(LESSONS[name].steps))
    return name, number, LESSONS[name].steps[number - 1]


def changed(setting: Link, prediction: Prediction) -> Link:
    """The scenario that a prediction is about."""
    return setting.change(**dict(pair.split("=") for pair in prediction.at.split("&") if pair))


def feedback(setting: Link, task: Task, tried: float) -> tuple[bool, str]:
    """Whether a value meets the task, and what to tell the student."""
    target = facts.compute(setting, task.target)
    wrong_side = {"above": tried < target, "below": tried > target, "either": False}[task.side]
    if not wrong_side and abs(tried - target) <= task.tolerance * target:
        return True, f"Right. {facts.filled(setting, task.done)}"
    miss = f"is too {'high' if tried > target else 'low'}"
    if task.side != "either":
        miss = "is not enough" if wrong_side else "works, but goes further than it must"
    return False, f"{words.number(tried, 4)} {miss}. Hint: {facts.filled(setting, task.hint)}"


def _prediction(setting: Link, prediction: Prediction, guess: str | None) -> Children:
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
    if guess not in prediction.choices:  # the stylesheet hides whatever would give the answer away
        return html.Div(content, className="ask unanswered" + ("" if prediction.at else " blind"))
    right = facts.compute(there, prediction.decided_by)
    result = "You were right." if guess == right else f"It is “{prediction.choices[right]}”."
    why = html.P([html.B(result), " ", facts.filled(there, prediction.why)])
    content += [
        html.P([html.B("Now try it. "), facts.filled(there, prediction.trial)]),
        html.Details([html.Summary("Then compare with your prediction"), why]),
    ]
    return html.Div(content, className="ask")


@panel("lesson-text", LESSON, STEP, GUESS, heavy=True)
def text_panel(link: Link) -> Children:
    step = _current(link)[2]
    setting = links.read(step.scenario)
    return [
        *(html.P(part) for part in facts.filled(setting, step.text).strip().split("\n\n")),
        step.prediction and _prediction(setting, step.prediction, link[GUESS]),
    ]


@panel("lesson-task", LESSON, STEP, CHECKED, heavy=True)
def task_panel(link: Link) -> Children:
    step = _current(link)[2]
    if not (task := step.task):
        return None
    setting, tried = links.read(step.scenario), link[CHECKED]
    met, text = (False, "") if tried is None else feedback(setting, task, tried)
    untouched = {CHECKED.key: facts.value(setting, task.slider)}
    return html.Div(
        [
            html.H3("Your task"),
            html.P(facts.filled(setting, task.text)),
            Action("Check", untouched, "primary", copies={CHECKED.key: task.slider}),
            html.P(text, className="met" if met else "missed", role="status"),
        ],
        className="ask",
    )


def _contents() -> Children:
    cards, minutes = [], 0
    for number, (name, lesson) in enumerate(LESSONS.items(), 1):
        minutes += lesson.minutes
        extra = "" if minutes <= _CLASS_MINUTES else ", for a second class"
        cards.append(
            card(
                Go(f"{number}. {lesson.title}", query=step_query(name, 1)),
                html.P(lesson.summary),
                note(f"{len(lesson.steps)} steps, about {lesson.minutes} minutes{extra}."),
            )
        )
    welcome = card(
        "Lessons",
        headline("Predict, try it, and find out why."),
        html.P(
            f"Begin with the first lesson and keep pressing Next, for a class of {_CLASS_MINUTES} "
            "minutes. Nothing needs preparing, and no calculus is needed."
        ),
        html.P(Go("Start", query=step_query(*_ORDER[0]), kind="button primary")),
    )
    return [html.Div(welcome, className="wide"), *cards]


def layout(link: Link) -> Children:
    if link[LESSON] is None:
        return _contents()
    name, number, step = _current(link)
    lesson, place, model = (
        LESSONS[name],
        _ORDER.index((name, number)),
        links.read(step.scenario).model,
    )
    contents = links.write({"view": VIEW.name})
    before, after = (
        step_query(*_ORDER[k]) if 0 <= k < len(_ORDER) else contents for k in (place - 1, place + 1)
    )
    onwards = (
        "Next" if number < len(lesson.steps) else "Finish" if after == contents else "Next lesson"
    )
    moves = [
        Go("Back", query=before, kind="button"),
        Go("All lessons", query=contents),
        Go(onwards, query=after, kind="button primary"),
    ]
    guide = [
        note(f"{lesson.title}: step {number} of {len(lesson.steps)}"),
        html.H2(step.title),
        text_panel.place(None, "stack"),
        html.Div(gallery.sliders(model, step.sliders), className="later sliders"),
        task_panel.place(None, "later"),
        html.Div(moves, className="row moves"),
    ]
    return [
        Prepare(query=step_query(name, number)),
        html.Section(guide, className="card guide"),
        html.Div(gallery.plot(model, step.plot), className="stack shown"),
    ]


VIEW = View("lessons", "Lessons", layout, has_sidebar=False)
