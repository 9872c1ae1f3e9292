"""The Papers view: what the four papers print, beside what is computed now."""

from components.page.view import View
from components.papers.view import layout

VIEW = View("papers", "Papers", layout, has_sidebar=False)
