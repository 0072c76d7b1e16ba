PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready
READY_TO_TEST := .venv/.ready-to-test
READY_FOR_WAREHOUSES := .venv/.ready-for-warehouses
PEERS := .venv-peers
SCRIPTS := tests/scripts
READY_FOR_SCRIPTS := $(SCRIPTS)/node_modules/.ready

.PHONY: run test quick test-scripts test-warehouse lint format bench bench-peers bench-warehouse \
	browser nginx node screenshot pins

run: $(READY)
	$(BIN)/sheetlens $(ARGS)

test: lint test-scripts browser nginx
	$(BIN)/pytest --numprocesses 2 $(ARGS)

# tests/quick.txt leaves out what needs a browser or nginx, and the tests that take seconds each.
quick: lint test-scripts
	$(BIN)/pytest --numprocesses 2 --quiet @tests/quick.txt $(ARGS)

test-scripts: node
	node --import ./$(SCRIPTS)/modules.js --test --test-reporter=spec $(SCRIPTS)/*.test.js

test-warehouse: $(READY_FOR_WAREHOUSES) browser
	sh tests/install.sh postgresql java
	$(BIN)/pytest -m warehouse $(ARGS)

lint: $(READY_TO_TEST) $(READY_FOR_SCRIPTS)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	node $(SCRIPTS)/lint.js

format: $(READY_TO_TEST) $(READY_FOR_SCRIPTS)
	$(BIN)/ruff format .
	node $(SCRIPTS)/lint.js --write

bench: $(READY_TO_TEST) browser
	$(BIN)/python -m compileall -q dashboard callbacks
	$(BIN)/python -m benchmarks $(ARGS)

bench-peers: $(READY_TO_TEST) $(PEERS)/.ready
	$(BIN)/python -m benchmarks.peers $(PEERS)/bin/python $(ARGS)

bench-warehouse: $(READY_FOR_WAREHOUSES)
	sh tests/install.sh postgresql java
	$(BIN)/python -m benchmarks.warehouse $(ARGS)

screenshot: $(READY_TO_TEST) browser
	$(BIN)/python -m docs.screenshots

browser:
	sh tests/install.sh chromium

nginx:
	sh tests/install.sh nginx

node:
	sh tests/install.sh node

# Writes constraints.txt again, with the newest versions that pyproject.toml allows.
pins:
	rm -rf .venv
	: > constraints.txt
	$(MAKE) $(READY_FOR_WAREHOUSES)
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

$(READY_FOR_WAREHOUSES): $(READY_TO_TEST)
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[dev,postgres,spark]'
	touch $@

$(READY_FOR_SCRIPTS): $(SCRIPTS)/package.json $(SCRIPTS)/package-lock.json | node
	cd $(SCRIPTS) && npm ci --include=dev --no-audit --no-fund
	touch $@

$(PEERS)/.ready: benchmarks/peers/requirements.txt
	$(PYTHON) -m venv $(PEERS)
	$(PEERS)/bin/pip install --quiet --requirement $<
	touch $@
