PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo console test lint bench

demo: .venv/base
	$(BIN)/lifecycle demo --out demo-out

console: .venv/dev demo-out/lifecycle.db
	$(BIN)/lifecycle serve --home demo-out

test: .venv/dev
	$(BIN)/pytest -q -n auto --maxprocesses 4 --lifecycle-database $(ARGS)

lint: .venv/dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict
	$(BIN)/lint-imports

bench: .venv/dev
	$(BIN)/python -m benchmarks $(ARGS)

demo-out/lifecycle.db: | .venv/dev
	$(BIN)/lifecycle demo --out demo-out

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/base: pyproject.toml constraints.txt | $(BIN)/pip
	$(BIN)/pip install --quiet --constraint constraints.txt --editable .
	touch $@

.venv/dev: pyproject.toml constraints.txt | $(BIN)/pip
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[dev]'
	touch $@ .venv/base
