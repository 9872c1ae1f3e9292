"""Reads the lesson files."""

import tomllib
from pathlib import Path
from typing import Literal
from urllib.parse import urlencode

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from model import InputError, Scenario
from model.definition.text import write_model

# What a step can show beside its plot. `components/views/lessons/stage.py` says when.
Extra = Literal["verdict", "scene", "Rc", "R0", "Re", "R0_simple", "caption", "waiting", "efforts"]


class _Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class Prediction(_Strict):
    """The right choice is the value of the fact `decided_by`, in the scenario changed by `at`."""

    question: str
    at: str = ""
    decided_by: str
    choices: dict[str, str]
    trial: str = Field(alias="try")
    why: str


class Task(_Strict):
    """Met when `slider` is within `tolerance` of the fact `target`, on the right `side` of it,
    and each fact in `effect` then has the value given there.
    """

    text: str
    slider: str
    target: str
    side: Literal["above", "below", "either"] = "either"
    tolerance: float = 0.05
    effect: dict[str, str] = {}
    hint: str
    done: str


class Step(_Strict):
    title: str
    adds: str = ""
    scenario: str
    sliders: list[str]
    plot: str
    shows: list[Extra] = ["verdict", "Rc", "R0", "caption", "waiting", "efforts"]
    text: str
    prediction: Prediction | None = None
    task: Task | None = None


class Lesson(_Strict):
    """One that `builds_on` a built-in model types it out, and each step `adds` lines to that."""

    title: str
    summary: str
    minutes: int
    builds_on: str | None = None
    steps: list[Step] = Field(min_length=1)


def _built(lesson: Lesson) -> Lesson:
    """The lesson with each step's model in its scenario."""
    if lesson.builds_on is None:
        if any(step.adds for step in lesson.steps):
            raise InputError("a step adds lines, so builds_on must name a model to add them to.")
        return lesson
    text, steps = write_model(Scenario.of(lesson.builds_on)), []
    for step in lesson.steps:
        text += f"\n{step.adds}"
        scenario = f"{urlencode({'model': 'own', 'text': text})}&{step.scenario}"
        steps.append(step.model_copy(update={"scenario": scenario}))
    return lesson.model_copy(update={"steps": steps})


def read_lesson(file: Path) -> Lesson:
    try:
        fields = tomllib.loads(file.read_text(encoding="utf-8-sig"))
        return _built(Lesson.model_validate(fields))
    except (UnicodeError, tomllib.TOMLDecodeError, ValidationError, InputError) as error:
        raise SystemExit(f"The lesson {file.name} cannot be read: {error}") from None


# A file's name, less the number that puts it in order, is the lesson's name in links.
LESSONS = {
    file.stem.lstrip("0123456789-"): read_lesson(file)
    for file in sorted(Path(__file__).with_name("files").glob("*.toml"))
}
