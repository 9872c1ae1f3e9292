"""A campaign, and how long it must run if it begins later."""

from components.api.answers import Answer, by_class, described, listed_table
from components.api.routing import route
from components.exhibits.campaign import campaign_of
from components.link import Link


@route("campaign", heavy=True)
def campaign(link: Link) -> Answer:
    model, found = link.model, campaign_of(link)
    return Answer(
        {
            "begin": found.begin,
            "end": found.end,
            "during": found.during.parameters,
            "time": found.run.time,
            "classes": by_class(model, found.run.states.T),
            "fate": described(found.fate),
            "baseline": by_class(model, found.baseline.states.T),
            "baseline_fate": described(found.baseline_fate),
            "shortest": found.shortest,
            "shortest_sure": found.shortest_sure,
        },
        found.to_frame,
    )


@route("delays", heavy=True)
def delays(link: Link) -> Answer:
    found = campaign_of(link)
    return listed_table("delays", found, "delays")
