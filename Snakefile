# From the questions in config.yaml to reports/index.html. docs/workflow.md explains the stages.


include: "rules/common.smk"
include: "rules/ingest.smk"
include: "rules/estimate.smk"
include: "rules/goodness.smk"
include: "rules/infer.smk"
include: "rules/diagnose.smk"
include: "rules/study.smk"
include: "rules/report.smk"


rule all:
    default_target: True
    input:
        driver.reports(),
    localrule: True
    # Snakemake calls no handler unless a job runs, and every run must publish and answer.
    shell:
        "true"
