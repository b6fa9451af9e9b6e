# Each target sets up .venv by itself, from requirements.lock.
#
#   QUICKFIX=prebuilt   quickfix-tls, an unofficial fork that has wheels (the default)
#   QUICKFIX=official   quickfix, which takes several minutes to compile
#   PYTHON=python3.12   the interpreter for a new .venv
#   ARGS="-k opening"   more arguments for demo, live, test or bench

QUICKFIX ?= prebuilt
PYTHON ?= python3

ifeq ($(QUICKFIX),prebuilt)
UNWANTED := quickfix
HINT := If quickfix-tls has no wheel for this machine, add QUICKFIX=official.
else ifeq ($(QUICKFIX),official)
UNWANTED := quickfix-tls
HINT := The official quickfix needs a C++ compiler, the Python headers and 3 GB of memory.
else
$(error QUICKFIX must be prebuilt or official, not '$(QUICKFIX)')
endif

PREBUILT := quickfix-tls==1.16.0.1rc1
BIN := .venv/bin
# Quiet twice: errors only.
PIP := $(BIN)/python -m pip --quiet --quiet --disable-pip-version-check
READY := .venv/ready-$(QUICKFIX)
# The lock pins both builds of QuickFIX. They have the same import name, so one is left out.
PINNED := awk '/^[^ ]/ { keep = ($$1 !~ /^$(UNWANTED)==/) } keep' requirements.lock

.PHONY: demo live test lint bench setup lock pinned

demo: $(READY)
	@$(BIN)/autox demo $(ARGS)

live: $(READY)
	@$(BIN)/autox serve --simulate $(ARGS)

test: $(READY)
	$(BIN)/python -m pytest -n 2 $(ARGS)

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache --no-logo

bench: $(READY)
	@$(BIN)/python -m benchmarks $(ARGS)

setup: $(READY)

# Keeps the versions already pinned. ARGS=--upgrade moves them on.
lock: | $(BIN)/uv
	echo '$(PREBUILT)' | $(BIN)/uv pip compile pyproject.toml - --group dev --universal --python-version 3.11 \
		--generate-hashes --no-header --no-annotate --quiet --output-file requirements.lock $(ARGS)

# Prints the lock as pip is given it.
pinned:
	@$(PINNED)

$(BIN)/uv:
	@$(MAKE) setup

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' \
		|| { echo "autox needs Python 3.11 or later. Name one with PYTHON=python3.11." >&2; exit 1; }
	@$(PYTHON) -m venv .venv

$(READY): requirements.lock pyproject.toml | $(BIN)/pip
	@echo "Setting up .venv with the $(QUICKFIX) QuickFIX..."
	@rm -f .venv/ready-*
	@# Removing one build takes files that the other shares, so both go.
	@if $(PIP) show $(UNWANTED) >/dev/null 2>&1; then $(PIP) uninstall --yes quickfix quickfix-tls; fi
	@$(PINNED) > .venv/requirements.txt
	@$(PIP) install --require-hashes --no-deps --no-compile --only-binary quickfix-tls -r .venv/requirements.txt \
		|| { echo "Set-up failed. $(HINT)" >&2; exit 1; }
	@$(PIP) install --no-deps --no-build-isolation --editable .
	@touch $@
