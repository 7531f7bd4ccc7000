PYTHON ?= python3
VENV ?= .venv
export PYTHON

.PHONY: demo test lint

# Install what is missing, and print generated sentences.
demo:
	@tools/set-up $(VENV)
	$(VENV)/bin/elvex2pl generate -g tutorial --input-file tools/demo.inputs

test:
	@tools/set-up $(VENV) test
	$(VENV)/bin/python -m pytest -q -n auto

lint:
	@tools/set-up $(VENV) test,lint
	$(VENV)/bin/ruff check
	$(VENV)/bin/ruff format --check
	$(VENV)/bin/mypy
	$(VENV)/bin/lint-imports
	$(VENV)/bin/python tools/check_prolog.py
