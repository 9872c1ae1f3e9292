"""Which step a link is at, the link to a step, and how far the student has come in it."""

from urllib.parse import parse_qsl

from components import link as links
from components.lessons.lesson import LESSONS, Lesson, Prediction, Step, Task
from components.link import Link
from components.link.options import CHECKED, GUESS, IN_A_LESSON, LESSON, STEP, WRITTEN, read_number
from components.teaching import facts
from components.teaching.budget import SpentError
from model import InputError
from model.support.errors import quoted


def lesson_of(link: Link) -> Lesson:
    return link[WRITTEN] or LESSONS[link[LESSON] or next(iter(LESSONS))]


def lesson_keys(link: Link) -> dict[str, str | float | None]:
    """The keys that say which lesson a link is of, and nothing else."""
    key = WRITTEN.key if link[WRITTEN] else LESSON.key
    return {"v": links.VERSION, "view": "lessons", key: link.texts.get(key)}


def step_link(link: Link, number: int) -> str:
    """The query of a step in the link's lesson, as it begins."""
    setting = setting_of(lesson_of(link).steps[number - 1])
    afresh = dict.fromkeys(option.key for option in IN_A_LESSON)
    return setting.query(**afresh | lesson_keys(link) | {STEP.key: number})


def step_query(name: str, number: int) -> str:
    """The same for one of our own lessons."""
    return step_link(links.read(links.write({LESSON.key: name})), number)


def step_of(link: Link) -> Step:
    lesson, number = lesson_of(link), int(link[STEP])
    if number > (last := len(lesson.steps)):
        raise InputError(f"“{lesson.title}” has no step {number}: it ends at step {last}.")
    return lesson.steps[number - 1]


def setting_of(step: Step) -> Link:
    return links.read(step.scenario).checked()


def changed(setting: Link, prediction: Prediction) -> Link:
    """The scenario that a prediction is about."""
    for key, text in parse_qsl(prediction.at, keep_blank_values=True)[:12]:
        if key in (option.key for option in IN_A_LESSON):
            raise InputError(f"A prediction cannot be about {key}.")
        if key.startswith("start."):
            setting = facts.set_to(setting, key, read_number(key, text)).checked()
        else:
            setting = setting.change(**{key: text}).checked()
    return setting


def right_choice(setting: Link, prediction: Prediction) -> str:
    right = facts.compute(changed(setting, prediction), prediction.decided_by)
    if not isinstance(right, str) or right not in prediction.choices:
        raise InputError(
            f"No choice of the prediction is right: the model's answer is {quoted(str(right))}."
        )
    return right


def target_of(setting: Link, task: Task) -> float:
    target = facts.compute(setting, task.target)
    if isinstance(target, str):
        raise InputError(f"The task's target must be a number, which {task.target} is not.")
    return float(target)


def works(setting: Link, task: Task, tried: float) -> bool:
    """Whether a value is on the right side of the target and, by the model, has the effect."""
    target = target_of(setting, task)
    if {"above": tried < target, "below": tried > target, "either": False}[task.side]:
        return False
    try:
        there = facts.set_to(setting, task.slider, tried).checked()
        return all(facts.compute(there, fact) == wanted for fact, wanted in task.effect.items())
    except SpentError:
        raise
    except InputError:  # no scenario has this value
        return False


def is_close(setting: Link, task: Task, tried: float) -> bool:
    target = target_of(setting, task)
    return abs(tried - target) <= task.tolerance * target


def meets(setting: Link, task: Task, tried: float) -> bool:
    return is_close(setting, task, tried) and works(setting, task, tried)


def has_predicted(link: Link, step: Step) -> bool:
    return not step.prediction or link[GUESS] in step.prediction.choices


def has_answered(link: Link, step: Step) -> bool:
    """Whether the prediction is made and the task is met, so that nothing is left to give away."""
    if not has_predicted(link, step):
        return False
    tried = link[CHECKED]
    return not step.task or (tried is not None and meets(setting_of(step), step.task, tried))
