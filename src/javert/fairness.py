"""What goes with any statement that the paper's model finds a slope in noise."""

IN_FAIRNESS = (
    "In fairness to the paper, the noise that shows this breaks its assumption that the logit is right; the higher "
    "powers of the propensity score in its Algorithm B.1 remove the slope; and the authors' code may differ from their "
    "text."
)
