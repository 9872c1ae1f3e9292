"""Reads the lesson files."""

import tomllib
from pathlib import Path
from typing import Literal

from pydantic import BaseModel, ConfigDict, Field, ValidationError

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
    scenario: str
    sliders: list[str]
    plot: str
    shows: list[Extra] = ["verdict", "Rc", "R0", "caption", "waiting", "efforts"]
    text: str
    prediction: Prediction | None = None
    task: Task | None = None


class Lesson(_Strict):
    title: str
    summary: str
    minutes: int
    steps: list[Step] = Field(min_length=1)


def read_lesson(file: Path) -> Lesson:
    try:
        return Lesson.model_validate(tomllib.loads(file.read_text(encoding="utf-8-sig")))
    except (UnicodeError, tomllib.TOMLDecodeError, ValidationError) as error:
        raise SystemExit(f"The lesson {file.name} cannot be read: {error}") from None


# A file's name, less the number that puts it in order, is the lesson's name in links.
LESSONS = {
    file.stem.lstrip("0123456789-"): read_lesson(file)
    for file in sorted(Path(__file__).with_name("files").glob("*.toml"))
}
