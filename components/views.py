"""The views, in the order of their tabs."""

from components import explore

VIEWS = {view.name: view for view in (explore.VIEW,)}
