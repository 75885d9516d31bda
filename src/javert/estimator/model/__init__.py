"""The first stage, the distribution regression, and the effects, averages, bounds and intervals that follow."""
