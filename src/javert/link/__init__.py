"""Name normalisation, the Jaro-Winkler join and time to recidivism."""
