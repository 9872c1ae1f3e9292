"""The routes behind the Uncertainty and Data views."""

from dataclasses import asdict

from components.api.routing import Answer, by_class, records, route
from components.exhibits.fit import fit_of
from components.exhibits.stochastic import ensemble_of
from components.exhibits.uncertainty import uncertainty_of
from components.link import Link, scenario_query
from model.analyses.uncertainty import QUANTILES


@route("uncertainty", heavy=True)
def bands(link: Link) -> Answer:
    model, found = link.model, uncertainty_of(link)
    quantiles = list(zip(QUANTILES, found.bands, strict=True))
    return Answer(
        {
            "draws": found.draws,
            "epidemic": asdict(found.epidemic),
            "undecided": found.undecided,
            "time": found.time,
            "bands": [{"quantile": q, "classes": by_class(model, band.T)} for q, band in quantiles],
        },
        ["quantile", "time", *model.class_names],
        (
            [q, t, *state]
            for q, band in quantiles
            for t, state in zip(found.time, band, strict=True)
        ),
    )


@route("drivers", heavy=True)
def drivers(link: Link) -> Answer:
    found = uncertainty_of(link)
    keys = ("parameter", "correlation", "R0_elasticity", "level_elasticity")
    columns = found.correlations, found.R0_elasticities, found.level_elasticities
    rows = zip(link.model.parameter_names, *columns, strict=True)
    return records("drivers", [dict(zip(keys, row, strict=True)) for row in rows])


@route("stochastic", heavy=True)
def stochastic(link: Link) -> Answer:
    model, found = link.model, ensemble_of(link)
    time, users = found.deterministic.time.tolist(), found.counts[:, :, model.users].astype(int)
    return Answer(
        {
            "start": by_class(model, found.start.tolist()),
            "extinction": asdict(found.extinction),
            "time": time,
            "users": users,
            "deterministic": by_class(model, found.deterministic.states.T),
        },
        ["run", "time", "users"],
        (
            [number, *point]
            for number, run in enumerate(users, 1)
            for point in zip(time, run.tolist(), strict=True)
        ),
    )


@route("extinction", heavy=True)
def extinction(link: Link) -> Answer:
    found = ensemble_of(link)
    points = zip(found.deterministic.time, found.extinct, strict=True)
    listed = [{"time": time, "extinct": share} for time, share in points]
    return records("by_time", listed, extinction=asdict(found.extinction))


@route("fit", heavy=True)
def fit(link: Link) -> Answer:
    found = fit_of(link)
    points = [
        {"year": year, "observed": observed, "fitted": fitted, "residual": observed - fitted}
        for year, observed, fitted in zip(found.years, found.observed, found.fitted, strict=True)
    ]
    return records(
        "points",
        points,
        estimates=found.estimates,
        confounded=found.confounded,
        rmse=found.rmse,
        follows=found.follows,
        converged=found.converged,
        link=scenario_query(found.scenario),
    )


@route("estimates", heavy=True)
def estimates(link: Link) -> Answer:
    return records("estimates", [asdict(estimate) for estimate in fit_of(link).estimates])
