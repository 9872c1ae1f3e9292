"""The Interventions view: which lever works, for how long, and what is optimal."""
