# Snakemake reads this by itself. Flags on the command line prevail.
cores: all
# One analysis's failure does not stop the others.
keep-going: true
# A path names its content, so Snakemake's own records of code and parameters add nothing.
rerun-triggers: [mtime]
drop-metadata: true
# Files appear whole or not at all, and wearout's own lock ends with the process:
# after a crash there is nothing to unlock or repair.
nolock: true
ignore-incomplete: true
scheduler: greedy
