PYTHON ?= python3
BIN := .venv/bin
EXTRAS := embedded,dev,bench
PACKAGES = --quiet --constraint constraints.txt --editable '.[$(EXTRAS)]'
# uv installs in seconds what takes pip minutes. It does not read pip's settings, so it is given pip's index.
INDEX = $${PIP_INDEX_URL:-$$($(BIN)/pip config get global.index-url 2>/dev/null)}
INSTALL_WITH_UV = $(BIN)/pip install --quiet uv && index=$(INDEX); \
	$(BIN)/uv pip install --python .venv $${index:+--default-index "$$index"} $(PACKAGES)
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
	$(PYTHON) -m venv .venv
	@{ $(INSTALL_WITH_UV); } || { echo "uv could not install the packages, so pip will."; $(BIN)/pip install $(PIP_OPTIONS) $(PACKAGES); }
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
