"""Named scenarios: kept in the browser, saved to a file, and compared."""
