rule goodness:
    """Rank and test the fits."""
    input:
        driver.stage_inputs("goodness"),
    output:
        "results/{analysis}/goodness/{shard}-{key}.zip",
    log:
        "logs/{analysis}/goodness/{shard}-{key}.log",
    shell:
        "{driver.command:q} goodness {wildcards.analysis} {wildcards.key} {wildcards.shard} >{log} 2>&1"
