PYTHON ?= python3
BIN := .venv/bin
UV := $(BIN)/uv
PYTEST := $(BIN)/pytest --numprocesses 2 --dist worksteal

.PHONY: run install test test-all lint benchmark lock

# The server compiles the solvers in the background, so it need not wait for that.
run: .venv/installed  ## Serve Muster on this computer
	$(BIN)/muster serve

install: .venv/installed  ## Install everything into .venv, and compile the solvers
	$(BIN)/muster warm-up

test: install  ## The quick tests
	$(PYTEST) -m "not slow and not browser"

test-all: install  ## Also the slow tests, and those in a browser
	$(PYTEST)

lint: .venv/installed
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports

benchmark: install  ## Measure, and write the figures into docs/benchmarks.md. CASES=DIR adds a folder of cases
	$(UV) pip install --quiet --compile-bytecode --python $(BIN)/python --constraint requirements.lock --group benchmarks
	$(BIN)/python -m benchmarks $(if $(CASES),--cases "$(CASES)") $(OPTIONS)

lock: $(UV)  ## Pin the dependencies again, after a change to pyproject.toml
	$(UV) pip compile --quiet --universal --python-version 3.11 --no-header --no-annotate \
		pyproject.toml --group dev --output-file requirements.lock

$(UV):
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet uv

.venv/installed: pyproject.toml requirements.lock | $(UV)
	$(UV) pip install --quiet --compile-bytecode --python $(BIN)/python --requirement requirements.lock --editable .
	touch $@
