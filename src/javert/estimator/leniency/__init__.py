"""The instrument of a judge design, from arrays."""
