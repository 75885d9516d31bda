if plan.source.kind == "simulation":

    rule simulate_court:
        """Write the simulated court's extracts, labels and truth."""
        output:
            **{name: str(SYNTHETIC / file) for name, file in (SYNTHETIC_TABLES | TRUTH).items()},
        log:
            "logs/simulate_court.log",
        params:
            **plan.step("simulate_court", "scale simulation_seed effect"),
        threads: 1
        resources:
            **needs(int(2000 + 400 * plan.settings.scale), 30),
        shell:
            STEP


rule run_monte_carlo:
    """Estimate each specification on a shard of fresh samples of each simulated court."""
    output:
        draws="intermediate/shards/monte_carlo/{shard}.parquet",
    log:
        "logs/run_monte_carlo_{shard}.log",
    params:
        **plan.step(
            "run_monte_carlo",
            "scale simulation_seed level bootstrap shards "
            "monte_carlo_samples monte_carlo_draws monte_carlo_bootstrapped monte_carlo_courts",
        ),
    threads: 1
    resources:
        **needs(1500, 240),
    shell:
        STEP


rule summarise_monte_carlo:
    """Bias and coverage over the samples."""
    input:
        draws=plan.shards("intermediate/shards/monte_carlo/{shard}.parquet"),
    output:
        monte_carlo="output/monte_carlo.csv",
        summary="output/monte_carlo_summary.csv",
    log:
        "logs/summarise_monte_carlo.log",
    params:
        **plan.step("summarise_monte_carlo", "monte_carlo_courts"),
    threads: 1
    resources:
        **needs(),
    shell:
        STEP


rule monte_carlo:
    """A separate target: not part of `all`."""
    input:
        "output/monte_carlo.csv",
