"""The equilibria, and the fate of the run."""

from dataclasses import asdict

import model as lab
from components.api.answers import Answer, by_class, described
from components.api.routing import route
from components.link import Link


@route("equilibria")
def equilibria(link: Link) -> Answer:
    model, found, fate = link.model, lab.equilibria(link.scenario), lab.fate(link.scenario)
    spectra = [[[z.real, z.imag] for z in each.eigenvalues] for each in found]
    listed = [
        asdict(each) | {"state": by_class(model, each.state), "eigenvalues": spectrum}
        for each, spectrum in zip(found, spectra, strict=True)
    ]
    return Answer({"equilibria": listed, "fate": described(fate)}, found.to_frame)
