"""The papers' claims beside the computed values."""

from components.api.answers import Answer, listing
from components.api.routing import route
from components.link import Link
from components.link.options import PAPER
from components.papers.catalogue import PAPERS, claims_of


@route("papers", heavy=True)
def papers(link: Link) -> Answer:
    """Every paper's claims, or those of the one that `paper` names."""
    listed = [
        {"paper": name, **vars(claim), "status": claim.status.value}
        for name in PAPERS
        if link[PAPER] in (None, name)
        for claim in claims_of(name)
    ]
    return listing("claims", listed)
