"""The one estimator behind `javert.estimate` and the workflow, with its refusals and warnings."""
