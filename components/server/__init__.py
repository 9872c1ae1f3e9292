"""What it takes to serve the app to a whole class."""
