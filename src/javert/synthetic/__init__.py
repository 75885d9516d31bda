"""A simulated court with known truth. The analysis never imports it."""
