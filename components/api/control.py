"""Optimal policies."""

from typing import Any

from components.api.answers import Answer, by_class, listing
from components.api.routing import route
from components.exhibits.control import own_controls, policies, policy_of
from components.link import Link
from model.analyses.control import Policy


def _scores(policy: Policy) -> dict[str, Any]:
    names = ("objective", "user_time", "averted", "peak", "converged")
    return {name: getattr(policy, name) for name in names}


@route("control", heavy=True)
def control(link: Link) -> Answer:
    policy = policy_of(link, own_controls(link))
    return Answer(
        {
            **_scores(policy),
            "costs": policy.costs,
            "objectives_by_guess": policy.objectives_by_guess,
            "time": policy.time,
            "controls": dict(zip(policy.costs, policy.efforts.T, strict=True)),
            "classes": by_class(link.model, policy.states.T),
        },
        policy.to_frame,
    )


@route("strategies", heavy=True)
def strategies(link: Link) -> Answer:
    names = [control.name for control in link.model.controls]
    listed = [
        {"policy": label, **_scores(policy), **{f"cost_{u}": policy.costs.get(u) for u in names}}
        for label, policy in policies(link).items()
    ]
    return listing("strategies", listed)
