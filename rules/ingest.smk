checkpoint ingest:
    """Read and check the files, and split their records into shards. The key holds the files' hashes."""
    output:
        "results/{analysis}/ingest/{key}.zip",
    log:
        "logs/{analysis}/ingest/{key}.log",
    # Until it ends, none of the analysis's other jobs is known.
    priority: 1
    localrule: True
    shell:
        "{driver.command:q} ingest {wildcards.analysis} {wildcards.key} >{log} 2>&1"
