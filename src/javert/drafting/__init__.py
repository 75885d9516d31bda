"""A first draft of a court's profile, from its files."""
