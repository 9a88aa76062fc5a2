PYTHON ?= python3
BIN := .venv/bin
UV ?= $(shell command -v uv)
EXTRAS := embedded,dev,bench
# Each of these files marks an installation: what `demo`, `drill` and `dev` need, or everything.
RUNNABLE := .venv/.runnable
INSTALLED := .venv/.installed

# Packages can be installed without compiling them, so Python must keep what it compiles on first use.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: install demo drill dev test test-more test-unit bench check format docs histories dump constraints

install: $(INSTALLED)

$(RUNNABLE): EXTRAS := embedded
$(RUNNABLE): PIP_OPTIONS := --no-compile
$(RUNNABLE) $(INSTALLED): pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Paykeel needs Python 3.11 or later: run make PYTHON=python3.11")'
ifeq ($(UV),)
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet $(PIP_OPTIONS) --constraint constraints.txt --editable '.[$(EXTRAS)]'
else
	$(UV) venv --quiet --allow-existing --python $(PYTHON) .venv
	$(UV) pip install --quiet --python .venv --constraint constraints.txt --editable '.[$(EXTRAS)]'
endif
	@touch $(RUNNABLE) $@

demo: $(RUNNABLE)
	$(BIN)/paykeel demo

drill: $(RUNNABLE)
	$(BIN)/paykeel drill $(ARGS)

dev: $(RUNNABLE)
	$(BIN)/paykeel dev

# `test` and `test-more` together run every test once.
# Tests often wait, so more of them run at once than there are cores. Each process has its own stack.
test: MARKS := not slow
test-more: MARKS := slow
test test-more: install
	@$(BIN)/python -m compileall -q activities api paykeel workflows worker.py
	$(BIN)/pytest --numprocesses=3 --dist=loadfile --no-loadscope-reorder -m '$(MARKS)' $(ARGS)

# Naming the files saves importing all the others, which takes longer than these tests do.
test-unit: install
	$(BIN)/pytest --quiet -m unit $$(grep -rl --include='test_*.py' 'mark\.unit' tests) $(ARGS)

bench: install
	$(BIN)/python -m benchmarks $(ARGS)

check: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	PYTHONPATH=. $(BIN)/lint-imports

format: install
	$(BIN)/ruff check --fix-only --quiet .
	$(BIN)/ruff format --quiet .

docs: install
	$(BIN)/python -m tests.docs.write_pages
	$(BIN)/python -m tests.compatibility.surface

histories: install
	$(BIN)/python -m tests.workflows.record_histories

dump: install
	$(BIN)/python -m tests.compatibility.record_database

# Pins the newest versions that pyproject.toml allows.
constraints:
	$(PYTHON) -m venv --clear .venv
	$(BIN)/pip install --quiet --editable '.[$(EXTRAS)]'
	$(BIN)/pip freeze --exclude-editable > constraints.txt
	@touch $(RUNNABLE) $(INSTALLED)
