# `make run`, `make test` and `make bench` each set up what they need in .venv.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
OUTPUT := demo-output

.PHONY: run test lint bench pictures

run: $(VENV)/.installed
ifeq ($(OS)$(filter Darwin,$(shell uname))$(DISPLAY)$(WAYLAND_DISPLAY),)
	@echo "There is no display, so the simulated patient is analysed into $(OUTPUT)/ instead."
	$(BIN)/ictonet analyze --demo --out $(OUTPUT)
	$(BIN)/ictonet --demo --screenshot $(OUTPUT)/window.png
	@echo "The figures, report.pdf and window.png are in $(abspath $(OUTPUT))"
else
	$(BIN)/ictonet --demo
endif

test: lint
	OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 $(BIN)/python -m pytest -n auto --maxprocesses 4 --dist loadfile

lint: $(VENV)/.installed-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports
	$(BIN)/mypy app

bench: $(VENV)/.installed-bench
	$(BIN)/python -m benchmarks $(BENCH)

pictures: $(VENV)/.installed
	$(BIN)/python docs/pictures/make.py

$(VENV)/pyvenv.cfg:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml | $(VENV)/pyvenv.cfg
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	@touch $@

$(VENV)/.installed-%: pyproject.toml | $(VENV)/pyvenv.cfg
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable ".[$*]"
	@touch $@ $(VENV)/.installed
