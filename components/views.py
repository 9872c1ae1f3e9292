"""The views, in the order of their tabs."""

from components import explore, interventions, tipping
from components.lessons import view as lessons
from components.saved import view as saved

VIEWS = {each.VIEW.name: each.VIEW for each in (explore, tipping, interventions, lessons, saved)}
