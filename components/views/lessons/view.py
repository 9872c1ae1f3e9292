"""The Lessons view: the list of lessons, or one step."""

from components import link as links
from components.exhibits import gallery
from components.lessons.lesson import LESSONS, Step
from components.link import Link
from components.link.options import LESSON, SHEET, STEP, WRITTEN
from components.page import html
from components.page.blocks import card, headline, note
from components.page.view import View
from components.page.widgets import Children, Go, Widget
from components.teaching.steps import (
    lesson_keys,
    lesson_of,
    setting_of,
    step_link,
    step_of,
    step_query,
)
from components.views.lessons import guide, sheet, stage
from model import InputError

_ORDER = [(name, k + 1) for name, lesson in LESSONS.items() for k in range(len(lesson.steps))]
_CONTENTS = links.write({"view": "lessons"})
_CLASS_MINUTES = 45


class Prepare(Widget):
    """Adds a step's scenario and remembered answers to the link, and resets the `fixed` keys."""


class Resume(Widget):
    """A hyperlink to a step as the student left it, or to its `query` if it is new."""


class Progress(Widget):
    """How many of a lesson's `steps` this browser has answered, and a hyperlink to the next."""


class HandIn(Widget):
    """The answers that this browser gave in the lesson of `query`, beside the outcomes."""


class EditLesson(Widget):
    """A button that opens the lesson of `query` in the editor, or else begins one with the link."""


class Draft(Widget):
    """A hyperlink to the editor, if this browser has a draft."""


def _for_teachers(link: Link) -> Children:
    keys = lesson_keys(link)
    ways = [
        None
        if link[WRITTEN]
        else Go("Worksheet", query=links.write(keys | {SHEET.key: "worksheet"})),
        EditLesson(label="Copy and edit", query=links.write(keys)),
    ]
    return html.Div(ways, className="row teachers")


def _authorship(link: Link) -> Children:
    text = "A user wrote this lesson, not the makers of Peer Pressure Lab. Its words are theirs."
    return note(text, kind="warning") if link[WRITTEN] else None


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
                Progress(
                    steps=[
                        links.write({"view": "lessons", LESSON.key: name, STEP.key: k + 1})
                        for k in range(len(lesson.steps))
                    ]
                ),
                _for_teachers(links.read(links.write({LESSON.key: name}))),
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
    writing = card(
        "Write your own",
        html.P(
            "Copy any lesson, or begin with the scenario that you had on screen. A lesson travels "
            "whole in its link, so you need no account."
        ),
        html.Div([EditLesson(label="Begin with my scenario"), Draft()], className="row"),
    )
    return [welcome, writing, *cards]


def _missing(link: Link, reason: str) -> Children:
    start = Go("Start this lesson", query=links.write(lesson_keys(link)), kind="button primary")
    ways = html.Div([start, Go("All lessons", query=_CONTENTS)], className="row")
    return card("There is no such step", html.P(reason), ways, kind="wide")


def _neighbours(link: Link, number: int) -> list[str]:
    """The steps before and after. Our lessons follow each other, with their list at the ends."""
    if link[WRITTEN]:
        steps = range(1, len(lesson_of(link).steps) + 1)
        return [step_link(link, k) if k in steps else "" for k in (number - 1, number + 1)]
    place = _ORDER.index((str(link[LESSON]), number))
    return [
        step_query(*_ORDER[k]) if 0 <= k < len(_ORDER) else _CONTENTS
        for k in (place - 1, place + 1)
    ]


def _moves(link: Link, number: int, last: bool) -> Children:
    before, after = _neighbours(link, number)
    onwards = "Finish" if after == _CONTENTS else "Next lesson" if last else "Next"
    moves = [
        Resume(children="Back", query=before, kind="button") if before else html.Span(),
        None if link[WRITTEN] else Go("All lessons", query=_CONTENTS),
        Resume(children=onwards, query=after, kind="button primary") if after else None,
    ]
    return html.Div(moves, className="row moves")


def _step(link: Link, number: int, step: Step) -> Children:
    """In the order of use, which is a phone's. A wider screen has the stage on the right."""
    model, lesson = setting_of(step).model, lesson_of(link)
    last = number == len(lesson.steps)
    # One of ours goes by its number here, since its title may be the answer to a prediction.
    name = lesson.title if link[WRITTEN] else f"Lesson {list(LESSONS).index(str(link[LESSON])) + 1}"
    place = f"{name}, step {number} of {len(lesson.steps)}"
    text = [
        _authorship(link),
        note(place),
        html.H2(step.title),
        guide.text_panel.place(None, "stack"),
    ]
    shown = [
        stage.plot(model, step),
        html.Div(gallery.sliders(model, step.sliders), className="later") if step.sliders else None,
    ]
    parts = [
        html.Section(html.Div(text), className="card guide"),
        html.Section(shown, className="card stage"),
        guide.task_panel.place(None, "card later") if step.task else None,
        _moves(link, number, last),
    ]
    # The text and the task are about the step's own start, whatever an older link may hold.
    moves_start = any(key.startswith("start.") for key in step.sliders)
    return [
        Prepare(query=step_link(link, number), fixed=[] if moves_start else ["start"]),
        html.Div(parts, className="step"),
        stage.second_plot(model, step),
        HandIn(title=lesson.title, query=links.write(lesson_keys(link)), first=step_link(link, 1))
        if last
        else None,
        _for_teachers(link) if link[WRITTEN] and number == 1 else None,
    ]


def layout(link: Link) -> Children:
    if not (link[LESSON] or link[WRITTEN]):
        return _contents()
    try:
        step = step_of(link)
    except InputError as error:
        return _missing(link, str(error))
    if link[SHEET]:
        return sheet.layout(link, _authorship(link))
    return _step(link, int(link[STEP]), step)


VIEW = View("lessons", "Lessons", layout, has_sidebar=False)
