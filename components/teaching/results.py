"""A student's predictions and answers beside the outcomes, to hand in."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from components.lessons.lesson import Lesson, Prediction, Task
from components.link import Link
from components.link.options import CHECKED
from components.teaching import facts
from components.teaching.steps import meets, right_choice, setting_of, target_of
from model import InputError

Given = Mapping[str, str]  # a step's `guess` and `checked`, as its link had them


class Result(NamedTuple):
    """What is not yet answered has no outcome, which would give it away."""

    asked: str
    answer: str = "No answer yet"
    outcome: str = ""


def results(lesson: Lesson, given: Mapping[str, Given]) -> Iterator[tuple[int, Result]]:
    for number, step in enumerate(lesson.steps, 1):
        setting, answers = setting_of(step), given.get(str(number), {})
        if step.prediction:
            yield number, _of_prediction(setting, step.prediction, answers.get("guess"))
        if step.task:
            yield number, _of_task(setting, step.task, answers.get("checked"))


def _of_prediction(setting: Link, prediction: Prediction, guess: str | None) -> Result:
    asked = facts.filled(setting, prediction.question).strip()
    if guess is None or guess not in prediction.choices:
        return Result(asked)
    right = right_choice(setting, prediction)
    outcome = "✓ As predicted" if guess == right else f"✗ {prediction.choices[right]}"
    return Result(asked, prediction.choices[guess], outcome)


def _of_task(setting: Link, task: Task, checked: str | None) -> Result:
    asked = facts.filled(setting, task.text).strip()
    try:
        tried = CHECKED.read(CHECKED.key, checked or "", setting.model)
    except InputError:
        return Result(asked)
    assert tried is not None
    target = float(f"{target_of(setting, task):.3g}")
    met = f"✓ Met: the model's value is {facts.as_in_its_box(setting, task.slider, target)}"
    outcome = met if meets(setting, task, tried) else "✗ Not met yet"
    return Result(asked, facts.as_in_its_box(setting, task.slider, tried), outcome)
