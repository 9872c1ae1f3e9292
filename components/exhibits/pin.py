"""A pinned run: the baseline that the current one is compared with."""

from components.link import Link, read_pin
from components.link.options import PIN
from components.page import words
from model import Scenario
from model.dynamics.fate import Fate


def pinned(link: Link) -> Scenario | None:
    query = link[PIN]
    return None if query is None else read_pin(query, link.model)


def comparison(before: Scenario, was: Fate, after: Scenario, now: Fate) -> str:
    """What differs from the pinned run, and what that changed."""
    model = after.model
    changes = [
        f"{words.symbol(parameter)} {words.number(old, 6)} → {words.number(new, 6)}"
        for parameter, old, new in zip(model.parameters, before.values, after.values, strict=True)
        if old != new
    ] + [
        f"{name}(0) {words.percent(old, 3)} → {words.percent(new, 3)}"
        for name, old, new in zip(model.class_names, before.start, after.start, strict=True)
        if abs(old - new) > 1e-12 and name != model.class_names[0]
    ]
    if not changes:
        return "Pinned. Move a slider to compare with this run."
    old_use, new_use = was.use, now.use
    effect = f"still {new_use}" if old_use == new_use else f"{old_use} → {new_use}"
    return f"Since the pin (faint lines): {', '.join(changes)}. Long-run use: {effect}."
