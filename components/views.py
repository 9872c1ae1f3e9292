"""The views, in the order of their tabs."""

from components import explore, interventions, papers, tipping, uncertainty
from components.data import view as data
from components.lessons import view as lessons
from components.saved import view as saved

_MODULES = (explore, tipping, interventions, uncertainty, data, lessons, papers, saved)
VIEWS = {module.VIEW.name: module.VIEW for module in _MODULES}
