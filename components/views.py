"""The views, in the order of their tabs."""

from components import explore, interventions, tipping

VIEWS = {view.name: view for view in (explore.VIEW, tipping.VIEW, interventions.VIEW)}
