"""The model's inner loops, compiled. They add nothing to the method, and each names the plain version that tests it."""
