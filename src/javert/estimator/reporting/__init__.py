"""An estimate in words and printed tables."""
