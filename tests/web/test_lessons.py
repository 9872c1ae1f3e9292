import re

import pytest

from components import link as links
from components.lessons.lesson import LESSONS, read_lesson
from components.views.lessons import facts
from components.views.lessons.view import changed, feedback, step_query
from model import InputError
from tests.web.panels import text_of

STEPS = [
    pytest.param(name, number, step, id=f"{name}-{number}")
    for name, lesson in LESSONS.items()
    for number, step in enumerate(lesson.steps, 1)
]
# What each explanation was written for.
ANSWERS = {
    "thresholds": ["fades", None, "lasts"],
    "below-one": ["lasts", "ends", "lasts"],
    "no-way-back": ["lasts", None, "lasts"],
    "levers": ["epsilon", None, None],
    "budget": ["u1-u2", "lasts", "lasts"],
    "tobacco": ["lasts", None, "lasts"],
}


def texts_of(value):
    if isinstance(value, dict):
        skipped = ("scenario", "at", "target", "slider", "sliders", "decided_by")
        return [t for key, item in value.items() if key not in skipped for t in texts_of(item)]
    return [value] if isinstance(value, str) else []


@pytest.mark.parametrize(("name", "number", "step"), STEPS)
def test_a_step_draws_and_types_in_no_number(client, name, number, step):
    query = step_query(name, number)
    assert step.title in text_of(client, "view", query)
    guess = next(iter(step.prediction.choices)) if step.prediction else ""
    assert not facts.PLACEHOLDER.search(text_of(client, "lesson-text", f"{query}&guess={guess}"))
    assert step.prediction or step.task
    for text in texts_of(step.model_dump()):
        assert not re.search(
            r"\d", re.sub(r"R0|\b1\b(?![.,]\d)", "", facts.PLACEHOLDER.sub("", text))
        )


@pytest.mark.parametrize(("name", "number", "step"), STEPS)
def test_the_model_gives_the_answer_that_the_text_explains(name, number, step):
    asked, setting = step.prediction, links.read(step.scenario)
    answer = asked and facts.compute(changed(setting, asked).checked(), asked.decided_by)
    assert answer == ANSWERS[name][number - 1]
    assert not asked or answer in asked.choices


@pytest.mark.parametrize(("name", "number", "step"), [s for s in STEPS if s.values[2].task])
def test_a_task_is_checked_against_the_model(name, number, step):
    setting, task = links.read(step.scenario), step.task
    target = facts.compute(setting, task.target)
    marks = [feedback(setting, task, target * factor)[0] for factor in (0.8, 0.99, 1.01, 1.2)]
    assert marks == [False, task.side != "above", task.side != "below", False]
    met, text = feedback(setting, task, facts.value(setting, task.slider))
    assert not met
    assert "Hint: " in text


def test_amounts_that_lessons_give_in_words():
    assert -0.36 < facts.compute(links.read(""), "tips_by:phi") < -1 / 3
    assert facts.compute(links.read("begin=0&end=60"), "after_campaign") == "ends"
    assert facts.compute(links.read("model=tobacco-vital&beta=0.2"), "R0_simple") < 1
    assert len(links.read("").model.levers) == 7
    assert sum(lesson.minutes for lesson in list(LESSONS.values())[:4]) <= 45


def test_a_teachers_mistakes_are_named(tmp_path):
    file = tmp_path / "mine.toml"
    file.write_text('title = "Mine"\nsumary = "x"')
    with pytest.raises(SystemExit, match=r"(?s)mine\.toml.*sumary"):
        read_lesson(file)
    with pytest.raises(InputError, match="tips_at"):
        facts.filled(links.read(""), "{tip_at:phi}")
