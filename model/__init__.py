"""The mathematics of Peer Pressure Lab. What this module exports is its public interface.

>>> from model import Scenario, fate
>>> fate(Scenario.of("ecstasy", epsilon=0.03)).equilibrium
'core-free'
"""

from model.basins import basins
from model.bifurcation import bifurcation
from model.campaign import campaign
from model.catalogue import MODELS
from model.control import optimal_control
from model.equilibria import equilibria
from model.errors import InputError
from model.fate import fate
from model.fit import fit
from model.levers import levers
from model.regimes import regimes
from model.scenario import Scenario
from model.stochastic import stochastic_runs
from model.thresholds import thresholds
from model.trajectory import trajectory
from model.uncertainty import uncertainty

__all__ = [
    "MODELS",
    "InputError",
    "Scenario",
    "basins",
    "bifurcation",
    "campaign",
    "equilibria",
    "fate",
    "fit",
    "levers",
    "optimal_control",
    "regimes",
    "stochastic_runs",
    "thresholds",
    "trajectory",
    "uncertainty",
]
