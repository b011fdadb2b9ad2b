PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check
RUN := $(VENV)/run.ready
DEV := $(VENV)/dev.ready

# The tools read these from their environment.
export BOARD CHIPS CLOCK CS FILE FORCE INPUT MICROPYTHON PICO_UF2 PORT SCL SDA
export ONLED_SECONDS = $(SECONDS)

.PHONY: help demo run check test quick lint test-device bench flash install doctor dist firmware packages twins picture clean

help: ## list the targets
	@sed -n 's/^\([a-z-]*\):.*## /\1|/p' Makefile | awk -F'|' '{printf "make %-12s %s\n", $$1, $$2}'

demo: $(RUN) ## run boards/main.py on simulated chips, in this terminal
	@$(BIN)/python -m tools demo

run: $(RUN) ## FILE=main.py [BOARD=] [SECONDS=] [INPUT="13=0@1 13=1@2"]: run your own program on simulated chips
	@$(BIN)/python -m tools run

check: $(RUN) ## [PORT=] [BOARD=] [SDA= SCL=] [CS= CLOCK=]: try your real chips, output by output
	@$(BIN)/python -m tools check

test: lint ## lint, type-check and run every test; ARGS= goes to pytest
	$(BIN)/pytest $(if $(PORT),,-n auto) $(ARGS)

quick: $(DEV) ## the library's host tests without the long sweeps, for use between edits
	$(BIN)/pytest -q -m "not sweep" $(addprefix tests_host/,drivers lights single_files) $(ARGS)

lint: $(DEV) ## ruff, the import rules, and strict mypy against CPython and the rp2 and esp32 stubs
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	PYTHONPATH=lib $(BIN)/lint-imports --no-cache
	$(BIN)/python -m tools typecheck

test-device: $(DEV) ## run tests_device on the board at PORT=, else on the emulated Pico
	$(BIN)/pytest tests_device $(if $(PORT),,-n auto) $(ARGS)

bench: $(DEV) ## measure speed and memory against their ceilings
	@$(BIN)/python -m tools bench

flash: $(RUN) ## BOARD=pico or pins as for check [PORT=] [FORCE=1]: copy the demo, and start it
	@$(BIN)/python -m tools flash

install: $(RUN) ## [PORT=] [CHIPS=ncp5623]: copy the library alone
	@$(BIN)/python -m tools install

doctor: $(RUN) ## [PORT=] [BOARD=] or pins as for check: find out why nothing lights up
	@$(BIN)/python -m tools doctor

dist: $(RUN) ## build a zip for each architecture, and one of source, in dist/
	@$(BIN)/python -m tools dist

firmware: $(RUN) ## download the Pico's firmware images, for the emulator
	@$(BIN)/python -m tools firmware

packages: $(RUN) ## bring the lists of files into step with lib/ and boards/
	@$(BIN)/python -m tools packages

twins: $(DEV) ## generate each Viper kernel's bytecode twin
	@$(BIN)/python -m tools twins

picture: $(DEV) ## redraw the manual's pictures: the demo, the effects and the wiring
	@$(BIN)/python -m tools picture

clean: ## remove all that make has made
	rm -rf $(VENV) build dist

$(RUN): requirements/run.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "onled needs Python 3.11 or later: set PYTHON=")'
	@echo "Setting up $(VENV), once." >&2
	@$(PYTHON) -m venv $(VENV)
	@$(PIP) -r $<
	@touch $@

$(DEV): $(RUN) $(wildcard requirements/*.txt)
	@echo "Installing the test tools, once." >&2
	@$(PIP) -r requirements/dev.txt
	@rm -rf $(VENV)/stubs $(VENV)/compilers
	@for port in rp2 esp32; do \
		$(PIP) --no-deps --target $(VENV)/stubs/$$port -r requirements/stubs-$$port.txt || exit 1; done
	@for pin in $$(grep -v '^#' requirements/compilers.txt); do \
		$(PIP) --no-deps --target $(VENV)/compilers/$${pin#*==} $$pin || exit 1; done
	@touch $@
