checkpoint ingest:
    """Read and check the files, and split their records into shards. The key holds the files' hashes."""
    output:
        "results/{analysis}/ingest/{key}.zip",
    log:
        "logs/{analysis}/ingest/{key}.log",
    localrule: True
    shell:
        "{driver.command:q} ingest {wildcards.analysis} {wildcards.key} >{log} 2>&1"
