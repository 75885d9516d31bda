"""Marginal treatment effects with a censored duration. Knows nothing of courts."""
