"""The mathematics of Peer Pressure Lab. What this module exports is its public interface.

>>> from model import Scenario, fate
>>> fate(Scenario.of("ecstasy", epsilon=0.03)).equilibrium
'core-free'
"""

from model.analyses.basins import basins
from model.analyses.bifurcation import bifurcation
from model.analyses.campaign import campaign
from model.analyses.control import optimal_control
from model.analyses.fit import fit
from model.analyses.levers import levers
from model.analyses.regimes import regimes
from model.analyses.stochastic import stochastic_runs
from model.analyses.uncertainty import uncertainty
from model.catalogue import MODELS
from model.definition.scenario import Scenario
from model.dynamics.equilibria import equilibria
from model.dynamics.fate import fate
from model.dynamics.thresholds import thresholds
from model.dynamics.trajectory import trajectory
from model.support.errors import InputError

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
