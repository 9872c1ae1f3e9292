"""The inner loops, compiled by Numba. They read tables of terms and know no model by name."""
