# Each target makes the environment it needs, in .venv.
PYTHON ?= python3
BIN := .venv/bin
TOOLS := $(BIN)/python -m booktools
BOOK_ENV := .venv/requirements.installed
DEV_ENV := .venv/requirements-dev.installed
LITE_ENV := .venv/requirements-lite.installed

.PHONY: book test lite test-lite test-lite-online lint lab course pdf reseed mutate vary bench pins clean

book: $(BOOK_ENV)
	$(BIN)/jupyter-book build . --warningiserror --nitpick --keep-going
	@echo "Open _build/html/index.html in a browser. It needs no server and no network."

# One thread each, as in the build. Bytecode is kept whatever the shell says, or each of the suite's
# kernels and commands would compile the project again. Plugins are named, or pytest would
# rewrite all of Hypothesis. In the order given, the long modules start first.
test: $(DEV_ENV) book
	OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 MKL_NUM_THREADS=1 PYTHONDONTWRITEBYTECODE= \
		$(BIN)/pytest --disable-plugin-autoload -p xdist -p nbval -p hypothesispytest \
		-n 2 --dist loadscope --no-loadscope-reorder --nbval tests _build/html/notebooks

lint: $(DEV_ENV)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check pfclib booktools benchmarks tests
	$(TOOLS) lint
	$(BIN)/mypy

lab course reseed mutate vary: $(BOOK_ENV)
	$(TOOLS) $@

# `make book` takes JupyterLite out of the site again.
lite: $(LITE_ENV) book
	$(TOOLS) lite

test-lite: $(DEV_ENV) lite
	$(BIN)/pytest tests/browser/lite_offline.py

# Downloads Pyodide, so no other target runs it.
test-lite-online: $(DEV_ENV) lite
	PFC_NETWORK=1 $(BIN)/pytest tests/browser/lite_online.py

# The site is then rebuilt, to link to it.
pdf: $(BOOK_ENV)
	$(TOOLS) pdf
	@$(MAKE) --no-print-directory book
	@echo "The PDF is _build/book.pdf."

# Every benchmark reports before a missed target fails the run.
bench: $(BOOK_ENV)
	@missed=""; for name in fit_speed sampler_speed reader_cost; do \
		$(BIN)/python -m benchmarks.$$name || missed="$$missed $$name"; done; \
	test -z "$$missed" || { echo "Targets were missed in:$$missed"; exit 1; }

COMPILE := $(BIN)/uv pip compile pyproject.toml --quiet --all-extras --group book --universal \
	--python-version 3.11 --fork-strategy fewest --no-header --no-annotate
pins: $(BIN)/uv
	$(COMPILE) --group dev -o .venv/all.txt
	{ echo '# Everything needed to build and run the book. Written by `make pins`.'; \
	  echo '-e .'; $(COMPILE) -c .venv/all.txt; } > requirements.txt
	{ echo '# What the tests and linters add. Written by `make pins`.'; \
	  echo '-r requirements.txt'; grep -vxFf requirements.txt .venv/all.txt; } > requirements-dev.txt

# Leaves _build/course, where a lecturer may have edited the worksheets.
clean:
	find _build -mindepth 1 -maxdepth 1 ! -name course -exec rm -rf {} + 2>/dev/null || true

$(BIN)/uv:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and \
		"This book needs Python 3.11 or later. Try: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet uv

# uv is much faster; pip is the fallback because only it reads pip's own settings.
.venv/%.installed: %.txt requirements.txt pyproject.toml | $(BIN)/uv
	@echo "Installing $< into .venv"
	$(BIN)/uv pip install --quiet --compile-bytecode --python $(BIN)/python -r $< \
		|| $(BIN)/python -m pip install -r $<
	@touch $@
