"""Other methods on the same rows: 2SLS, UJIVE, IV quantile regression and the parametric MTE."""
