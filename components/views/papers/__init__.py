"""The Papers view: what the four papers print, beside what is computed now."""
