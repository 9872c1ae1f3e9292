"""A fit to a survey series."""

from components.api.answers import Answer, listed_table
from components.api.routing import route
from components.exhibits.fit import fit_of
from components.link import Link, scenario_query


@route("fit", heavy=True)
def fit(link: Link) -> Answer:
    found = fit_of(link)
    return listed_table(
        "points",
        found,
        "fit",
        estimates=found.estimates,
        confounded=found.confounded,
        rmse=found.rmse,
        follows=found.follows,
        converged=found.converged,
        link=scenario_query(found.scenario),
    )


@route("estimates", heavy=True)
def estimates(link: Link) -> Answer:
    found = fit_of(link)
    return listed_table("estimates", found, "estimates")
