"""The Explore view: one scenario over time, and where it can settle."""
