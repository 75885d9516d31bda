# Snakemake loads this by itself. It lets a killed run resume with the same command:
# unfinished jobs are redone, and the workflow's own lock, which dies with the run, replaces Snakemake's.
rerun-incomplete: true
nolock: true
scheduler: greedy
# The default rate of 100 a second. Snakemake starts a timer of this span for each job, and those of a second take up a core.
max-jobs-per-timespan: 6000/1m
