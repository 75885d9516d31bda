"""The tests that `./run test --quick` leaves out: whole runs, simulations, and checks on real courts."""

from pathlib import Path

TESTS = Path(__file__).resolve().parent
SLOW = """
    workflow/*
    audit/check/test_completeness
    audit/check/test_profile_fit
    cli/test_estimate_options
    court/test_appeals
    court/test_brazil
    court/test_language
    estimator/diagnostics/test_judge_design
    estimator/diagnostics/test_placebo
    estimator/diagnostics/test_rehearsal
    estimator/inputs/test_data_forms
    estimator/inputs/test_doubtful_rows
    estimator/model/test_bounds
    estimator/model/test_recovery
    estimator/test_answers
    estimator/test_judges
    estimator/test_robust
    estimator/test_specification
    io/test_limits
    synthetic/test_court
    synthetic/test_designs
    synthetic/test_monte_carlo
    test_jit
"""


def is_slow(path):
    return any(path.match(f"{TESTS.name}/{pattern}.py") for pattern in SLOW.split())
