PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt

.PHONY: run demo init test access looks faults fuzz lint format bench screenshots

run: .venv/installed
	$(BIN)/gacc serve $(ARGS)

demo: .venv/installed
	$(BIN)/gacc demo $(ARGS)

init: .venv/installed
	$(BIN)/gacc init $(if $(AREA),--area "$(AREA)")

# Tests are dealt out one at a time, or one worker would get all the slow ones in a batch.
test: .venv/installed-dev
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --maxschedchunk 1 $(ARGS)

# One office serves them all in turn. Each prints its counts.
faults: .venv/installed-dev
	$(BIN)/pytest tests/faults --capture=no --quiet $(ARGS)

access: .venv/installed-dev
	GACC_TEST_EVERYONE=1 $(BIN)/pytest tests/access/test_every_route.py -n auto $(ARGS)

looks: .venv/installed-dev
	GACC_TEST_EVERYONE=1 $(BIN)/pytest tests/browser/test_every_page.py -n auto --maxschedchunk 1 $(ARGS)

fuzz: .venv/installed-dev
	GACC_FUZZ_SEED=$(or $(SEED),$(shell date +%s)) $(BIN)/pytest tests/fuzz --tb=short $(ARGS)

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/djlint templates --lint
	$(BIN)/python manage.py makemigrations --check --dry-run --settings tests.settings

format: .venv/installed-dev
	$(BIN)/ruff format .
	$(BIN)/ruff check --fix .

bench: .venv/installed-dev
	$(BIN)/python -m bench $(ARGS)

screenshots: .venv/installed-dev
	$(BIN)/python scripts/screenshots.py

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml constraints.txt | $(BIN)/python
	@echo "Installing into .venv. The first time takes a minute or two."
	$(INSTALL) -e .
	@touch $@

.venv/installed-dev: pyproject.toml constraints.txt | $(BIN)/python
	@echo "Installing into .venv, with the development tools. The first time takes a minute or two."
	$(INSTALL) -e ".[dev]"
	@touch .venv/installed $@
