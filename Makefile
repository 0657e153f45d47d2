# Each target makes .venv when it is missing or stale. PYTHON chooses the interpreter.
PYTHON ?= python3
BIN := .venv/bin

.PHONY: book figures verify test lint check-reruns check-pages bench lab clean

book: .venv/has-core
	$(BIN)/nearcap book

figures: .venv/has-core
	$(BIN)/nearcap figures $(PAPER)

verify: .venv/has-core
	$(BIN)/nearcap verify $(PAPER)

test: .venv/has-dev
	$(BIN)/python -m pytest -q --numprocesses auto --maxprocesses 4 --dist worksteal

lint: .venv/has-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache --no-logo
	$(BIN)/check-jsonschema --builtin-schema vendor.github-workflows .github/workflows/*.yml
	$(BIN)/check-jsonschema --builtin-schema vendor.citation-file-format CITATION.cff

# Runs every chapter with other parameters, which SEED draws.
check-reruns: .venv/has-dev
	RERUN_SEED=$(SEED) $(BIN)/python -m pytest -q --numprocesses 2 tests/papers/check_reruns.py

# Opens the pages of the last `make book` in Chromium.
check-pages: .venv/has-dev
	$(BIN)/python -m pytest -q --numprocesses 2 --dist loadfile tests/tools/browser/check_*.py

bench: .venv/has-bench
	$(BIN)/python -m benchmarks $(ONLY)

# Opens copies, whose links work without the book and which are yours to edit.
lab: .venv/has-lab
	$(BIN)/nearcap notebooks --out my-notebooks
	$(BIN)/jupyter lab my-notebooks

clean:
	rm -rf _build

# An environment stops working when the checkout moves or its Python is removed.
ifneq ($(shell $(BIN)/python -c '' 2>/dev/null && cat .venv/home 2>/dev/null),$(CURDIR))
.PHONY: .venv/home
endif

.venv/home:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "nearcap needs Python 3.11 or later; name one with PYTHON=")'
	$(PYTHON) -m venv --clear .venv
	@pwd -P > $@

INSTALL = $(BIN)/python -m pip install --quiet --disable-pip-version-check \
	--editable '.$(if $(filter core,$*),,[$*])'

# Wheels only, or a newer Python would start to compile the pinned numpy.
# The benchmarks' sinter has no wheel, but is pure Python.
.venv/has-%: .venv/home pyproject.toml constraints.txt
	$(INSTALL) --constraint constraints.txt --only-binary :all: --no-binary sinter || { \
		echo "The versions in constraints.txt did not install; trying the newest ones." >&2; \
		$(INSTALL); }
	@touch $@
