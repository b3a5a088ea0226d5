# Each target does its own set-up, in .venv. PYTHON must be 3.11 to 3.14.
PYTHON ?= python3
BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
INSTALL ?= $(BIN)/pip install --quiet --disable-pip-version-check

QUICK := $(addprefix tests/,api/test_keywords.py climate/test_damages.py config/test_comments.py \
	control/test_closed_forms.py inputs metrics models/madiam/test_equations.py record test_compat.py)

.PHONY: run explore quick test lint bench docs figures

run: .venv/.run
	$(BIN)/madiam $(ARGS)

explore: .venv/.explore
	$(BIN)/madiam-explore $(ARGS)

quick: .venv/.dev
	$(BIN)/pytest -q $(QUICK) $(ARGS)

test: .venv/.dev
	$(BIN)/pytest -q -n auto --dist worksteal $(ARGS)

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python .ci/circles.py madiam dice

bench: .venv/.run
	$(BIN)/python benchmarks/speed.py
	$(BIN)/python benchmarks/netzero.py
	$(BIN)/python benchmarks/least_tax.py
	$(BIN)/python benchmarks/policy_search.py
	$(BIN)/python benchmarks/ensemble.py
	$(BIN)/python benchmarks/chance.py
	$(BIN)/python benchmarks/regions.py
	$(BIN)/python benchmarks/regional.py
	$(BIN)/python benchmarks/manual.py

docs: .venv/.docs
	$(BIN)/python -m madiam.config.reference > docs/settings.md
	$(BIN)/python docs/notebook.py
	$(BIN)/sphinx-build --quiet --fail-on-warning --fresh-env --conf-dir docs . site
	@echo "Open site/index.html"

figures: .venv/.dev
	$(BIN)/python docs/figures

.venv/pyvenv.cfg:
	$(PYTHON) -m venv .venv

.venv/.run: pyproject.toml | .venv/pyvenv.cfg
	$(INSTALL) -e .
	touch $@

.venv/.explore: pyproject.toml | .venv/pyvenv.cfg
	$(INSTALL) -e ".[explore]"
	touch $@ .venv/.run

.venv/.docs: pyproject.toml | .venv/pyvenv.cfg
	$(INSTALL) -e ".[docs]"
	touch $@ .venv/.run

.venv/.dev: pyproject.toml | .venv/pyvenv.cfg
	$(INSTALL) -e ".[dev]"
	touch $@ .venv/.run .venv/.explore .venv/.docs
