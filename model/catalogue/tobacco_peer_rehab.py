"""Tobacco with rehabilitation that works less well the more people smoke."""

from . import _rehab

MODEL = _rehab.four_classes(
    "tobacco-peer-rehab",
    "Rehab under peer pressure",
    "The more people smoke, the fewer of those who quit recover fully.",
    order=5,
    rehab=_rehab.THETA,
    success=_rehab.PEER_SUCCESS,
)
