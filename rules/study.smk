rule study:
    """Simulate one block of a study's samples, analyse them, and score the answers against the truth."""
    input:
        driver.stage_inputs("study"),
    output:
        "results/{analysis}/study/{shard}-{key}.zip",
    log:
        "logs/{analysis}/study/{shard}-{key}.log",
    shell:
        "{driver.command:q} study {wildcards.analysis} {wildcards.key} {wildcards.shard} >{log} 2>&1"
