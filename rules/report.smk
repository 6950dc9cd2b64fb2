rule report:
    """Join one analysis's shards, compare them with the history, and draw its page."""
    input:
        driver.report_inputs(checkpoints),
    output:
        "results/{analysis}/report/{key}.zip",
    log:
        "logs/{analysis}/report/{key}.log",
    localrule: True
    shell:
        "{driver.command:q} report {wildcards.analysis} {wildcards.key} >{log} 2>&1"
