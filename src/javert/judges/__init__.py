"""The instrument of a judge design, from arrays. It knows nothing of courts or of the estimator."""
