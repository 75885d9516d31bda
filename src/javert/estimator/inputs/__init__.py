"""From a user's table to typed columns, and from those to the sample that the model fits."""
