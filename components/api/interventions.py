"""The routes behind the Interventions view."""

from typing import Any

import model as lab
from components.api.core import described_fate
from components.api.routing import Answer, by_class, records, route
from components.exhibits.campaign import campaign_of
from components.exhibits.control import own_controls, policies, policy_of
from components.link import Link
from components.link.options import INCREMENT, VARY
from model.analyses import choi
from model.analyses.control import Policy
from model.analyses.sweep import sweep


@route("levers", heavy=True)
def levers(link: Link) -> Answer:
    ranking = lab.levers(link.scenario)
    listed = [
        {
            "parameter": lever.parameter.name,
            "value": lever.value,
            "tips_at": lever.tips_at,
            "tips_change": lever.change(lever.tips_at),
            "eradicates_at": lever.eradicates_at,
            "eradicates_change": lever.change(lever.eradicates_at),
        }
        for lever in ranking.levers
    ]
    return records("levers", listed, epidemic=ranking.epidemic, possible=ranking.possible)


@route("sweep")
def six_runs(link: Link) -> Answer:
    model, found = link.model, sweep(link.scenario, link[VARY], link[INCREMENT])
    runs = [
        {
            "value": value,
            "classes": by_class(model, run.T),
            "fate": described_fate(model, found.fates[k]),
        }
        for k, (value, run) in enumerate(zip(found.values, found.runs, strict=True))
    ]
    return Answer(
        {"vary": found.parameter.name, "increment": found.step, "time": found.time, "runs": runs},
        [found.parameter.name, "time", *model.class_names],
        (
            [value, time, *state]
            for value, run in zip(found.values, found.runs, strict=True)
            for time, state in zip(found.time, run, strict=True)
        ),
    )


@route("campaign", heavy=True)
def campaign(link: Link) -> Answer:
    model, found = link.model, campaign_of(link)
    runs = {"campaign": found.run, "baseline": found.baseline}
    return Answer(
        {
            "begin": found.begin,
            "end": found.end,
            "during": found.during.parameters,
            "time": found.run.time,
            "classes": by_class(model, found.run.states.T),
            "fate": described_fate(model, found.fate),
            "baseline": by_class(model, found.baseline.states.T),
            "baseline_fate": described_fate(model, found.baseline_fate),
            "shortest": found.shortest,
        },
        ["run", "time", *model.class_names],
        (
            [name, time, *state]
            for name, run in runs.items()
            for time, state in zip(run.time, run.states, strict=True)
        ),
    )


@route("delays", heavy=True)
def delays(link: Link) -> Answer:
    found = campaign_of(link)
    pairs = zip(found.delays, found.durations, strict=True)
    return records("delays", [{"begin": begin, "shortest": length} for begin, length in pairs])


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
        ["time", *policy.costs, *link.model.class_names],
        zip(policy.time, *policy.efforts.T, *policy.states.T, strict=True),
    )


@route("strategies", heavy=True)
def strategies(link: Link) -> Answer:
    names = [control.name for control in link.model.controls]
    listed = [
        {"policy": label, **_scores(policy), **{f"cost_{u}": policy.costs.get(u) for u in names}}
        for label, policy in policies(link).items()
    ]
    return records("strategies", listed)


@route("choi", heavy=True)
def choi_costs(link: Link) -> Answer:
    listed = [
        {
            "scenario": number,
            "users_at_start": users,
            "control": part,
            "cost": cost,
            "printed": choi.PRINTED[number][part] if users == 100 else None,
        }
        for number in choi.SCENARIOS
        for users in choi.USERS_AT_START
        for part, cost in choi.costs(number, users).items()
    ]
    return records("costs", listed)
