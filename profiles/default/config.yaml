# Snakemake loads this by itself. It lets a killed run resume with the same command:
# unfinished jobs are redone, and the workflow's own lock, which dies with the run, replaces Snakemake's.
rerun-incomplete: true
nolock: true
scheduler: greedy
