# Each target makes the virtual environment if it is missing or out of date.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: run test test-slow test-all lint benchmark

run: $(VENV)/.run
	$(BIN)/python manage.py serve $(ARGS)

test: $(VENV)/.test
	$(BIN)/python -m pytest -n 2 -m "not slow" $(ARGS)

# Three at a time on two cores, since browser tests often wait.
test-slow: $(VENV)/.test
	$(BIN)/python -m pytest -n 3 -m slow $(ARGS)

test-all: $(VENV)/.test
	$(BIN)/python -m pytest -n 3 $(ARGS)

lint: $(VENV)/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python manage.py makemigrations --check --dry-run --settings tests.settings

benchmark: $(VENV)/.benchmark
	$(BIN)/python -m tools.benchmark

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "PV Project needs Python 3.11 or newer")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/.run: requirements.txt | $(BIN)/python
	$(BIN)/python -m pip install -q --prefer-binary -r requirements.txt
	touch $@

$(VENV)/.%: requirements.txt pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q --prefer-binary -e '.[$*]'
	touch $@
