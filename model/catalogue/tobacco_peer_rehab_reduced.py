"""The paper's two-equation form of rehabilitation under peer pressure."""

from . import _rehab

MODEL = _rehab.as_printed(
    "tobacco-peer-rehab-reduced",
    "Peer rehab, as printed",
    order=7,
    rehab=_rehab.THETA,
    success=_rehab.PEER_SUCCESS,
)
