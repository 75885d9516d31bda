DELIVERABLES = [*EXHIBIT_FILES, "output/report.html", "intermediate/dropped.parquet"]


rule account_for_rows:
    """Gather the sample flow and every dropped row."""
    input:
        flows=[ledger(name)["flow"] for name in plan.ledgers()],
        dropped=[ledger(name)["dropped"] for name in plan.ledgers()],
    output:
        dropped="intermediate/dropped.parquet",
        **results("audit", "sample_flow drop_reasons"),
    log:
        "logs/account_for_rows.log",
    params:
        **plan.step("account_for_rows"),
    threads: 1
    resources:
        **needs(),
    shell:
        STEP


rule copy_truth:
    """The true effects, if the court is simulated. Only the audit reads the truth."""
    input:
        true_dmte=plan.raw("true_dmte"),
        true_qmte=plan.raw("true_qmte"),
        true_rmte=plan.raw("true_rmte"),
    output:
        **results("audit", "truth truth_qmte truth_rmte"),
    log:
        "logs/copy_truth.log",
    params:
        **plan.step("copy_truth", raw="true_dmte"),
    threads: 1
    resources:
        **needs(),
    shell:
        STEP


rule audit_matching:
    """Match rates, chance matches, and precision and recall where the truth is known."""
    input:
        analysis=ANALYSIS,
        pairs="intermediate/pairs.parquet",
        defendants="intermediate/defendants.parquet",
        matches="intermediate/matches.parquet",
        true_people=plan.raw("true_people"),
        true_pairs=plan.raw("true_pairs"),
    output:
        **results("audit", "match_quality match_rates"),
    log:
        "logs/audit_matching.log",
    params:
        **plan.step("audit_matching", f"{FOLLOW_UP} audit_thresholds seed", "period.follow_up_end"),
    threads: 1
    resources:
        **needs(2000, 20, 20),
    shell:
        STEP


rule count_later_cases:
    """The classes of the cases that count as recidivism."""
    input:
        analysis=ANALYSIS,
        cases="intermediate/cases.parquet",
        pairs="intermediate/pairs.parquet",
        defendants="intermediate/defendants.parquet",
        matches="intermediate/matches.parquet",
    output:
        **results("audit", "later_cases"),
    log:
        "logs/count_later_cases.log",
    params:
        **plan.step("count_later_cases", FOLLOW_UP, "period.follow_up_end"),
    threads: 1
    resources:
        **needs(2000, 20, 15),
    shell:
        STEP


rule vary_measurement:
    """The effects under other matches, without doubtful classifications, and without letters and executions."""
    input:
        analysis=ANALYSIS,
        pairs="intermediate/pairs.parquet",
        defendants="intermediate/defendants.parquet",
        matches="intermediate/matches.parquet",
    output:
        **results("audit", "sensitivity new_offences"),
    log:
        "logs/vary_measurement.log",
    params:
        **plan.step(
            "vary_measurement",
            f"{ESTIMATOR} {FOLLOW_UP} audit_thresholds uncertain_share",
            f"{HORIZONS} period.follow_up_end identity.match_on",
            classified=bool(plan.texts),
        ),
    threads: 1
    resources:
        **needs(2000, 20, 15),
    shell:
        STEP


rule compare_with_paper:
    """Set the published numbers beside this run's."""
    input:
        flow="output/audit/sample_flow.csv",
        **results("checks", "counts balance monotonicity first_stage outcome processing repeats names example"),
        **plan.classifier_results("scores"),
    output:
        **results("audit", "comparison"),
    log:
        "logs/compare_with_paper.log",
    params:
        **plan.step("compare_with_paper", package_files=["audit/published.csv"]),
    threads: 1
    resources:
        **needs(),
    shell:
        STEP


rule write_report:
    """One offline page with every exhibit."""
    input:
        exhibits=EXHIBIT_FILES,
        info="output/estimates/main/info.json",
        sample_warnings=[SAMPLE_WARNINGS] if plan.has_extracts else [],
        robust_info="output/estimates/robust/info.json",
        **results("audit", " ".join(plan.audit_results())),
        **plan.classifier_results("scores", "confusion", "phrases", "counts"),
    output:
        report="output/report.html",
    log:
        "logs/write_report.log",
    params:
        **plan.step("write_report", data=plan.describe(), words=plan.words, package_files=["audit/report.html"]),
    threads: 1
    resources:
        **needs(),
    shell:
        STEP


rule write_manifest:
    """Hashes, settings, versions and times."""
    input:
        deliverables=DELIVERABLES,
    output:
        manifest="output/manifest.json",
    log:
        "logs/write_manifest.log",
    params:
        **plan.step("write_manifest", " ".join(dict(plan.settings)), **plan.manifest()),
    threads: 1
    resources:
        **needs(minutes=30),
    shell:
        STEP
