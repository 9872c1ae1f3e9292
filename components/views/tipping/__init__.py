"""The Tipping points view: where each outcome begins, in starts and in parameters."""
