"""What goes with any statement that the paper's model finds a slope in noise."""

IN_FAIRNESS = (
    "In fairness to the paper: the noise in which its model finds a slope breaks its assumption that the logit is "
    "right; its Algorithm B.1, with higher powers of the propensity score, removes that slope; and the authors' code "
    "may differ from their text."
)
