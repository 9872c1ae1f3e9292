"""What users stored with a released version opens whole."""

import json
import tomllib
from pathlib import Path

from components.lessons.lesson import read_lesson

SAVED = Path(__file__).with_name("scenarios-1.json")
LESSON = Path(__file__).with_name("lesson-1.toml")


def test_a_saved_file(client):
    opened = client.post("/api/v1/scenarios", data=SAVED.read_bytes()).json
    assert opened["scenarios"] == json.loads(SAVED.read_bytes())["scenarios"]


def test_a_lesson_file():
    read = read_lesson(LESSON).model_dump(by_alias=True, exclude_unset=True)
    assert read == tomllib.loads(LESSON.read_text(encoding="utf-8"))
