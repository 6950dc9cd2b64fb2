rule diagnose:
    """Find residuals, influential cases and reasons for caution."""
    input:
        driver.stage_inputs("diagnose"),
    output:
        "results/{analysis}/diagnose/{shard}-{key}.zip",
    log:
        "logs/{analysis}/diagnose/{shard}-{key}.log",
    shell:
        "{driver.command:q} diagnose {wildcards.analysis} {wildcards.key} {wildcards.shard} >{log} 2>&1"
