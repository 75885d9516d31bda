# javert run --profile slurm [--default-resources slurm_account=... slurm_partition=...]
# Needs snakemake-executor-plugin-slurm, and the folder and environment on a shared file system.
executor: slurm
jobs: 100
latency-wait: 60
# Rules double their memory and time on a retry.
retries: 1
