"""Reasons to distrust an estimate: warnings, tests of the assumptions, the placebo and the rehearsal."""
