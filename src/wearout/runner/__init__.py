"""Joins the pipeline to the report: the jobs, publishing, and what the Snakefile and the commands call."""
