"""Marginal treatment effects with a censored duration. Nothing here knows of courts or of the paper's exhibits.

`inputs` turns a table into a sample, `model` fits it, and `analysis` holds the two together. `diagnostics`, `rivals`
and `reporting` start from an analysis. The method is in model/distribution_regression.py.
"""
