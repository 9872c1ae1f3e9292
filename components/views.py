"""The views, in the order of their tabs."""

from components import explore, tipping

VIEWS = {view.name: view for view in (explore.VIEW, tipping.VIEW)}
