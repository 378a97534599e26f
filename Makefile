PYTHON ?= python3
BIN = .venv/bin

.PHONY: app demo test test-long test-programs lint docs meshes manual benchmarks check-install check-oldest install

demo: install
	$(BIN)/notchwork run examples/spindle-yoke.toml --set "allowable_stress=500 MPa" --out out/demo

app: install
	$(BIN)/notchwork app $(CASE)

test-programs:
	@sh scripts/system-packages.sh test

test: .venv/installed test-programs
	OMP_NUM_THREADS=1 $(BIN)/pytest -n 2 --dist worksteal

test-long: install
	OMP_NUM_THREADS=1 $(BIN)/pytest -n 2 --dist worksteal -m long

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: .venv/installed
	$(BIN)/sphinx-build --quiet --fail-on-warning --keep-going --conf-dir docs . build/docs

meshes: install
	$(BIN)/python meshes/rebuild.py

manual: install
	$(BIN)/python scripts/manual $(PARTS)

benchmarks: install
	@sh scripts/system-packages.sh test
	$(BIN)/pip install --quiet --disable-pip-version-check -c constraints.txt ngsolve
	$(BIN)/python benchmarks/run.py $(PARTS)

check-install:
	@sh scripts/system-packages.sh
	PYTHON=$(PYTHON) sh scripts/check-install.sh

check-oldest:
	@sh scripts/system-packages.sh test
	$(PYTHON) -m venv build/oldest
	$(PYTHON) scripts/oldest.py >build/oldest/constraints.txt
	build/oldest/bin/pip install --quiet --disable-pip-version-check -c build/oldest/constraints.txt -e '.[test]'
	OMP_NUM_THREADS=1 build/oldest/bin/pytest -n 2 --dist worksteal $(PARTS)

install: .venv/installed
	@sh scripts/system-packages.sh

.venv/installed: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.11")'
	@$(PYTHON) -c 'import ensurepip' 2>/dev/null || sh scripts/system-packages.sh venv
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check -c constraints.txt -e '.[dev]'
	@touch $@
