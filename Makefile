PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
# The commands run on PYTHON, in .venv/run. The test tools in .venv need one of TEST_PYTHONS.
TOOLS := $(VENV)/run/bin/python -m tools
PIP := $(VENV)/run/bin/python -m pip --quiet --disable-pip-version-check
DEV_PIP := $(PIP) --python $(BIN)/python install
UV := $(VENV)/run/bin/uv python
TEST_PYTHONS := >=3.11,<3.15
RUN := $(VENV)/run/ready
DEV := $(VENV)/dev.ready

# The tools read these from their environment.
export BOARD CHIPS CLOCK COMPILED CS FILE FORCE INPUT MICROPYTHON PICO_UF2 PORT RELEASE SCL SDA SINGLE
export ONLED_SECONDS = $(SECONDS)

.PHONY: help demo run check test quick lint test-device bench flash install doctor dist firmware packages picture clean

help: ## list the targets
	@sed -n 's/^\([a-z-]*\):.*## /\1|/p' Makefile | awk -F'|' '{printf "make %-12s %s\n", $$1, $$2}'

demo: $(RUN) ## run boards/main.py on simulated chips, in this terminal
	@$(TOOLS) demo

run: $(RUN) ## FILE=main.py [BOARD=] [SECONDS=] [INPUT="13=0@1 13=1@2"]: run your own program on simulated chips
	@$(TOOLS) run

check: $(RUN) ## [PORT=] [BOARD=] [SDA= SCL=] [CS= CLOCK=]: try your real chips, output by output
	@$(TOOLS) check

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

bench: $(DEV) ## [RELEASE=1]: measure speed and memory against their ceilings
	@$(BIN)/python -m tools bench

flash: $(RUN) ## FILE=main.py [PORT=]: put your program on a board and start it. With BOARD=pico and no FILE, the show
	@$(TOOLS) flash

install: $(RUN) ## [PORT=] [CHIPS=ncp5623] or [SINGLE=ncp5623,onled_light] [COMPILED=0] [FORCE=1]: copy the library alone
	@$(TOOLS) install

doctor: $(RUN) ## [PORT=] [BOARD=] or pins as for check: find out why nothing lights up
	@$(TOOLS) doctor

dist: $(RUN) ## build a zip for each architecture, and one of source, in dist/
	@$(TOOLS) dist

firmware: $(RUN) ## download the Pico's firmware images, for the emulator
	@$(TOOLS) firmware

packages: $(RUN) ## bring the lists of files into step with lib/ and boards/
	@$(TOOLS) packages

picture: $(DEV) ## redraw the manual's pictures: the demo, the effects and the wiring
	@$(BIN)/python -m tools picture

clean: ## remove all that make has made
	rm -rf $(VENV) build dist

$(RUN): requirements/run.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "onled needs Python 3.11 or later: set PYTHON=")'
	@echo "Setting up $(VENV), once." >&2
	@$(PYTHON) -m venv $(VENV)/run
	@$(PIP) install $$(grep -Ev '^(#|mpy-cross)' $<)
	@$(PIP) install -r $< 2>/dev/null || echo "There is no mpy-cross for this computer, so boards get source." >&2
	@touch $@

$(DEV): $(RUN) $(wildcard requirements/*.txt)
	@echo "Installing the test tools, once." >&2
	@$(PIP) install -r requirements/uv.txt
	@rm -rf $(BIN) $(VENV)/pyvenv.cfg $(VENV)/lib $(VENV)/stubs $(VENV)/compilers
	@python=$(PYTHON); $$python -c 'import sys; sys.exit(sys.version_info >= (3, 15))' \
		|| python=$$($(UV) find --system '$(TEST_PYTHONS)' 2>/dev/null) \
		|| python=$$({ $(UV) install --no-bin '$(TEST_PYTHONS)' >&2 && $(UV) find --system '$(TEST_PYTHONS)'; } 2>/dev/null) \
		|| { echo "The test tools need Python 3.11 to 3.14: install one, and run make again." >&2; exit 1; }; \
		"$$python" -m venv --without-pip $(VENV)
	@$(DEV_PIP) -r requirements/run.txt -r requirements/dev.txt
	@for port in rp2 esp32; do \
		$(DEV_PIP) --no-deps --target $(VENV)/stubs/$$port -r requirements/stubs-$$port.txt || exit 1; done
	@for pin in $$(grep -v '^#' requirements/compilers.txt); do \
		$(DEV_PIP) --no-deps --target $(VENV)/compilers/$${pin#*==} $$pin || exit 1; done
	@touch $@
