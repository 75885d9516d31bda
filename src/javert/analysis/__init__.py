"""A user's own analysis table, made ready for the estimator."""
