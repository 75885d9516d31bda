"""What is particular to this paper: its variants of the model, descriptives, findings and printed numbers."""
