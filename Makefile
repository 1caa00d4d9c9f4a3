# Every target sets up what it needs. Only Python 3.11 or later must be there already.
PYTHON ?= python3
BIN := $(CURDIR)/.venv/bin
export PATH := $(BIN):$(PATH)
unexport PYTHONDONTWRITEBYTECODE

PROPERTY_TESTS := tests/kernels/test_runs.py tests/planners/grid/test_properties.py tests/placement/test_properties.py

.PHONY: run plan test kernels checked wheel lint example bench page browser

run: .venv/installed  ## Open the globe on the demo
	$(BIN)/wetline serve demo

plan: .venv/installed  ## Write a plan and a briefing for the demo to out/demo
	$(BIN)/wetline plan demo --out out/demo

test: kernels browser  ## PYTEST_FLAGS=--no-skips fails on any skip
	$(BIN)/pytest -q -n 2 --dist loadfile $(PYTEST_FLAGS)

kernels: .venv/installed
	$(BIN)/python -m tests.warm_up

checked: .venv/installed  ## The property tests, with every index of every kernel checked
	WETLINE_KERNELS=checked $(BIN)/pytest -q $(PROPERTY_TESTS)

wheel: .venv/installed  ## Use the wheel outside the checkout, on the newest Python or ON=3.12
	.ci/wheel $(ON)

lint: .venv/installed web/node_modules/.package-lock.json
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python -m wetline.server > web/openapi.json
	cd web && npm run --silent lint && npm run --silent types

example: kernels  ## Install the example planner beside Wetline, and study it
	rm -rf out/example
	$(BIN)/uv pip install -q --native-tls -p .venv --no-deps --target out/example/site ./examples/greedy
	PYTHONPATH=out/example/site $(BIN)/wetline study examples/greedy/study.toml --out out/example/study
	grep -q greedy out/example/study/runs.csv

bench: .venv/installed  ## Needs ../shared/data and a quiet machine. ONLY="speed globe" picks some
	$(BIN)/python -m benchmarks $(ONLY)

page: web/node_modules/.package-lock.json  ## Build the page again after editing web/
	cd web && npm run build

browser:
	@command -v chromium > /dev/null || command -v chromium-browser > /dev/null || { \
	  echo "The page's tests need Chromium, so it is being installed with apt-get."; \
	  sudo=$$([ "$$(id -u)" = 0 ] || echo sudo); \
	  $$sudo apt-get update -qq && $$sudo apt-get install -y -qq --no-install-recommends chromium > /dev/null; }

.venv/installed: pyproject.toml
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install -q --disable-pip-version-check uv
	$(BIN)/uv pip install -q --native-tls -p .venv -e '.[dev]'
	touch $@

web/node_modules/.package-lock.json: web/package-lock.json | .venv/installed
	cd web && npm ci --no-audit --no-fund
