"""The Lessons view: the list of lessons, or one step."""

from components import link as links
from components.exhibits import gallery
from components.lessons.lesson import LESSONS, Step
from components.link import Link
from components.link.options import LESSON, STEP
from components.page import html
from components.page.blocks import card, headline, note
from components.page.view import View
from components.page.widgets import Children, Go, Widget
from components.views.lessons import guide, stage
from components.views.lessons.steps import step_of, step_query
from model import InputError

_ORDER = [(name, k + 1) for name, lesson in LESSONS.items() for k in range(len(lesson.steps))]
_CONTENTS = links.write({"view": "lessons"})
_CLASS_MINUTES = 45


class Prepare(Widget):
    """Adds a step's scenario to a link that names only the step, and resets the `fixed` keys."""


class Resume(Widget):
    """A hyperlink to a step as the student left it, or to its `query` if it is new."""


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


def _missing(name: str, reason: str) -> Children:
    start = Go("Start this lesson", query=step_query(name, 1), kind="button primary")
    ways = html.Div([start, Go("All lessons", query=_CONTENTS)], className="row")
    return card("There is no such step", html.P(reason), ways, kind="wide")


def _query_at(place: int) -> str:
    """The list of lessons comes before the first step and after the last."""
    return step_query(*_ORDER[place]) if 0 <= place < len(_ORDER) else _CONTENTS


def _moves(name: str, number: int) -> Children:
    place = _ORDER.index((name, number))
    before, after = _query_at(place - 1), _query_at(place + 1)
    last = number == len(LESSONS[name].steps)
    onwards = "Finish" if after == _CONTENTS else "Next lesson" if last else "Next"
    moves = [
        Resume(children="Back", query=before, kind="button"),
        Go("All lessons", query=_CONTENTS),
        Resume(children=onwards, query=after, kind="button primary"),
    ]
    return html.Div(moves, className="row moves")


def _step(name: str, number: int, step: Step) -> Children:
    """In the order of use, which is a phone's. A wider screen has the stage on the right."""
    model = links.read(step.scenario).model
    # The lesson goes by its number here, since its title may be the answer to a prediction.
    place = f"Lesson {list(LESSONS).index(name) + 1}, step {number} of {len(LESSONS[name].steps)}"
    text = [note(place), html.H2(step.title), guide.text_panel.place(None, "stack")]
    shown = [
        stage.plot(model, step),
        html.Div(gallery.sliders(model, step.sliders), className="later") if step.sliders else None,
    ]
    parts = [
        html.Section(html.Div(text), className="card guide"),
        html.Section(shown, className="card stage"),
        guide.task_panel.place(None, "card later") if step.task else None,
        _moves(name, number),
    ]
    # The text and the task are about the step's own start, whatever an older link may hold.
    moves_start = any(key.startswith("start.") for key in step.sliders)
    return [
        Prepare(query=step_query(name, number), fixed=[] if moves_start else ["start"]),
        html.Div(parts, className="step"),
        stage.second_plot(model, step),
    ]


def layout(link: Link) -> Children:
    if (name := link[LESSON]) is None:
        return _contents()
    try:
        step = step_of(link)
    except InputError as error:
        return _missing(name, str(error))
    return _step(name, int(link[STEP]), step)


VIEW = View("lessons", "Lessons", layout, has_sidebar=False)
