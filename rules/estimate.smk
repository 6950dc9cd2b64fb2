rule estimate:
    """Fit the models to one shard's groups."""
    input:
        driver.stage_inputs("estimate"),
    output:
        "results/{analysis}/estimate/{shard}-{key}.zip",
    log:
        "logs/{analysis}/estimate/{shard}-{key}.log",
    shell:
        "{driver.command:q} estimate {wildcards.analysis} {wildcards.key} {wildcards.shard} >{log} 2>&1"
