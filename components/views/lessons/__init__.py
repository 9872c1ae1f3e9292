"""The Lessons view: predict, try it, and find out why."""
