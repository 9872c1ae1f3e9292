"""Choi's table 2 and figure 5."""

from components.api.answers import Answer, listing
from components.api.routing import route
from components.link import Link
from model.analyses import choi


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
    return listing("costs", listed)
