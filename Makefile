# Each target sets up what it needs. Any Python from 3.11 on will do: make report PYTHON=python3.13
PYTHON ?= python3
CORES ?= all
BIN := .venv/bin
INSTALL := -m pip install --quiet --disable-pip-version-check -c constraints.txt
PINS := pyproject.toml constraints.txt

.PHONY: report test test-slurm lint bench fuzz reference

report: .venv/.installed
	$(BIN)/python -m snakemake --cores $(CORES)

test: .venv/.installed-dev
	$(BIN)/python -m pytest --numprocesses auto --dist worksteal

test-slurm: .venv/.installed-dev .venv/.installed-slurm
	tests/workflow/slurm/with-cluster $(BIN)/python -m pytest -m slurm tests/workflow/slurm

lint: .venv/.installed-dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/python -m snakefmt --check Snakefile rules
	$(BIN)/python -m mypy

# The scripts that measure speed. The others in benchmarks/ measure accuracy, and each kind's page names its own.
BENCHMARKS ?= fleet_fit first_answer reading study regression decisions growth rate compare components pipeline

# Every script runs, even after one has failed.
bench: .venv-bench/.installed
	.venv-bench/bin/python -m compileall -q src
	@status=0; for name in $(BENCHMARKS); do \
		echo "== $$name"; .venv-bench/bin/python benchmarks/$$name.py || status=1; \
	done; exit $$status

# Feeds the readers damaged files for ten minutes.
fuzz: .venv/.installed-dev
	$(BIN)/python tests/data/fuzz.py

# Writes docs/options.md and workflow/config.schema.json from the option models.
reference: .venv/.installed
	$(BIN)/python workflow/reference.py

.venv/bin/python .venv-bench/bin/python:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("wearout needs Python 3.11 or later. Name one: make PYTHON=python3.12")'
	$(PYTHON) -m venv $(@:/bin/python=) || { rm -f $@; exit 1; }

.venv/.installed: $(PINS) | .venv/bin/python
	$(BIN)/python $(INSTALL) --editable .
	touch $@

.venv/.installed-%: $(PINS) | .venv/bin/python
	$(BIN)/python $(INSTALL) --editable '.[$*]'
	touch .venv/.installed $@

# The peers have an environment of their own, so that the tests never come to lean on them.
.venv-bench/.installed: $(PINS) benchmarks/requirements.txt | .venv-bench/bin/python
	.venv-bench/bin/python $(INSTALL) --editable . -r benchmarks/requirements.txt
	touch $@
