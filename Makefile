PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready
READY_TO_TEST := .venv/.ready-to-test

.PHONY: run test lint bench browser nginx screenshot pins

run: $(READY)
	$(BIN)/sheetlens $(ARGS)

test: lint browser nginx
	$(BIN)/pytest $(ARGS)

lint: $(READY_TO_TEST)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: $(READY_TO_TEST) browser
	$(BIN)/python -m compileall -q dashboard callbacks
	$(BIN)/python -m benchmarks $(ARGS)

screenshot: $(READY_TO_TEST) browser
	$(BIN)/python -m docs.screenshot

browser:
	sh tests/browser/install.sh

nginx:
	sh tests/hosting/install.sh

# Writes constraints.txt again, with the newest versions that pyproject.toml allows.
pins:
	rm -rf .venv
	: > constraints.txt
	$(MAKE) $(READY_TO_TEST)
	$(BIN)/pip freeze --exclude-editable > constraints.txt

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Sheetlens needs Python 3.11 or later. Try: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv

$(READY): pyproject.toml constraints.txt | $(BIN)/pip
	$(BIN)/pip install --quiet --constraint constraints.txt --editable .
	touch $@

$(READY_TO_TEST): pyproject.toml constraints.txt | $(BIN)/pip
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[dev]'
	touch $@ $(READY)
