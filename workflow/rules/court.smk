rule read_cases:
    """Read CPOPG's case pages, in any layout."""
    input:
        raw=plan.raw("cases"),
    output:
        cases="intermediate/cases.parquet",
        page_keys="intermediate/page_keys.parquet",
        **ledger("read_cases"),
    log:
        "logs/read_cases.log",
    params:
        **plan.step("read_cases", profile="files", raw="cases"),
    threads: 1
    resources:
        **needs(2000, 20, 50),
    shell:
        STEP


rule read_case_rows:
    """Stream the parties or the movements, and tie each to its case."""
    input:
        raw=plan.raw("{table}"),
        cases="intermediate/cases.parquet",
        page_keys="intermediate/page_keys.parquet",
    output:
        rows="intermediate/{table}.parquet",
        **ledger("read_{table}"),
    log:
        "logs/read_case_rows_{table}.log",
    params:
        **plan.step("read_case_rows", profile="files", raw="{table}"),
    threads: 1
    resources:
        **needs(2000, 20, 8),
    shell:
        STEP


rule scan_movements:
    """Find assignments by lot and arrests in flagrante."""
    input:
        movements="intermediate/movements.parquet",
    output:
        events="intermediate/events.parquet",
    log:
        "logs/scan_movements.log",
    params:
        **plan.step("scan_movements", profile="movements"),
    threads: 1
    resources:
        **needs(2000, 20, 20),
    shell:
        STEP


rule filter_cases:
    """Apply the paper's five filters, or those that the profile has."""
    input:
        cases="intermediate/cases.parquet",
        events="intermediate/events.parquet",
    output:
        eligible_cases="intermediate/eligible_cases.parquet",
        unknown_subjects="output/audit/unknown_subjects.csv",
        **ledger("filter_cases"),
    log:
        "logs/filter_cases.log",
    params:
        **plan.step("filter_cases", "offences", "filters period.first_start"),
    threads: 1
    resources:
        **needs(2000, 20, 30),
    shell:
        STEP


rule read_sentences:
    """Stream CJPG's sentences of the eligible cases."""
    input:
        raw=plan.raw("sentences"),
        eligible_cases="intermediate/eligible_cases.parquet",
    output:
        sentences="intermediate/sentences.parquet",
        **ledger("read_sentences"),
    log:
        "logs/read_sentences.log",
    params:
        **plan.step("read_sentences", profile="files", raw="sentences"),
    threads: 1
    resources:
        **needs(3000, 20),
    shell:
        STEP


rule read_appeals:
    """Read CPOSG, and keep each eligible case's decision."""
    input:
        raw=plan.raw("appeals"),
        eligible_cases="intermediate/eligible_cases.parquet",
    output:
        appeals="intermediate/appeals.parquet",
        **ledger("read_appeals"),
    log:
        "logs/read_appeals.log",
    params:
        **plan.step("read_appeals", profile="files appeals", raw="appeals"),
    threads: 1
    resources:
        **needs(2000, 20, 10),
    shell:
        STEP


rule find_defendants:
    """Name the defendants of every case."""
    input:
        parties="intermediate/parties.parquet",
        cases="intermediate/cases.parquet",
    output:
        defendants="intermediate/defendants.parquet",
        **ledger("find_defendants"),
    log:
        "logs/find_defendants.log",
    params:
        **plan.step("find_defendants", profile="parties identity covariates filters.prosecution_class filters.derived_class"),
    threads: 1
    resources:
        **needs(2000, 20, 20),
    shell:
        STEP
