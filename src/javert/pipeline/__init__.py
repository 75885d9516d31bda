"""What the Snakefile needs to plan a run. Kept free of heavy imports."""
