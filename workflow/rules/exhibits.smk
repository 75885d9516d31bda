EXHIBIT_FILES = [file for exhibit in plan.exhibits for file in exhibit.files.values()]


rule draw_figure:
    """Draw a figure of the registry from its result files."""
    input:
        unpack(plan.reads),
    output:
        pdf="figures/{exhibit}.pdf",
        png="figures/{exhibit}.png",
        data="output/figure_data/{exhibit}.csv",
        caption="intermediate/captions/{exhibit}.json",
    log:
        "logs/draw_figure_{exhibit}.log",
    params:
        **plan.step("draw_figure", words=plan.words),
    wildcard_constraints:
        exhibit="|".join(name for name in EXHIBITS if name.startswith("figure")),
    threads: 1
    resources:
        **needs(),
    shell:
        STEP


rule write_table:
    """Write a table of the registry from its result files."""
    input:
        unpack(plan.reads),
    output:
        tex="output/tables/{exhibit}.tex",
        data="output/tables/{exhibit}.csv",
        caption="intermediate/captions/{exhibit}.json",
    log:
        "logs/write_table_{exhibit}.log",
    params:
        **plan.step("write_table", words=plan.words),
    wildcard_constraints:
        exhibit="|".join(name for name in EXHIBITS if name.startswith("table")),
    threads: 1
    resources:
        **needs(),
    shell:
        STEP
