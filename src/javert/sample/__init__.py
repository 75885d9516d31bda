"""The leniency instrument and the sample restrictions."""
