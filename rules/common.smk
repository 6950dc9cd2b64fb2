from wearout.runner.driver import Driver

# Checks the config and works out every key, before any job starts.
driver = Driver(workflow)


wildcard_constraints:
    analysis=r"\w+",
    shard=r"[0-9a-f]+",
    key=r"[0-9a-f]+",


onstart:
    driver.start()


# reports/ and history/ are no rule's output, because Snakemake deletes outputs before a job runs.
onsuccess:
    driver.finish(jobs_succeeded=True)


onerror:
    driver.finish(jobs_succeeded=False)
