rule infer:
    """Bound the answers and judge the requirement."""
    input:
        driver.stage_inputs("infer"),
    output:
        "results/{analysis}/infer/{shard}-{key}.zip",
    log:
        "logs/{analysis}/infer/{shard}-{key}.log",
    shell:
        "{driver.command:q} infer {wildcards.analysis} {wildcards.key} {wildcards.shard} >{log} 2>&1"
