"""Which step a link is at, the link to a step, and how far the student has come in it."""

from components import link as links
from components.lessons.lesson import LESSONS, Prediction, Step, Task
from components.link import Link
from components.link.options import CHECKED, GUESS, LESSON, STEP
from components.views.lessons import facts
from model import InputError


def step_query(name: str, number: int) -> str:
    scenario = links.read(LESSONS[name].steps[number - 1].scenario).checked()
    return scenario.query(view="lessons", lesson=name, step=number)


def step_of(link: Link) -> Step:
    lesson, number = LESSONS[link[LESSON] or next(iter(LESSONS))], int(link[STEP])
    if number > (last := len(lesson.steps)):
        raise InputError(f"“{lesson.title}” has no step {number}: it ends at step {last}.")
    return lesson.steps[number - 1]


def changed(setting: Link, prediction: Prediction) -> Link:
    """The scenario that a prediction is about."""
    return setting.change(**dict(pair.split("=") for pair in prediction.at.split("&") if pair))


def works(setting: Link, task: Task, tried: float) -> bool:
    """Whether a value is on the right side of the target and, by the model, has the effect."""
    target = facts.compute(setting, task.target)
    if {"above": tried < target, "below": tried > target, "either": False}[task.side]:
        return False
    try:
        there = facts.set_to(setting, task.slider, tried).checked()
        return all(facts.compute(there, fact) == wanted for fact, wanted in task.effect.items())
    except InputError:  # no scenario has this value
        return False


def is_close(setting: Link, task: Task, tried: float) -> bool:
    target: float = facts.compute(setting, task.target)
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
    return not step.task or (
        tried is not None and meets(links.read(step.scenario), step.task, tried)
    )
