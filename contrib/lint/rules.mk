# `make lint` checks every file that git knows or would add; FILES='a.c b.py' narrows it.
# `make format` rewrites the C and C++ files. A test's input, known by its pragmas, stays as written.
ifneq ($(filter lint format,$(MAKECMDGOALS)),)
FILES ?= $(wildcard $(shell git ls-files --cached --others --exclude-standard))
KERNELS := testsuite/gappa.dg/% $(shell grep -lE '^ *. *pragma +gappa|^[^"]*_Pragma' \
  $(filter testsuite/%,$(FILES)) /dev/null)
LINT_CODE := $(filter %.c %.h %.cc,$(filter-out specs/% $(KERNELS),$(FILES)))
starts_with = $(shell awk 'FNR == 1 && /$(1)/ { print FILENAME } { nextfile }' $(FILES) /dev/null)
LINT_SHELL := $(call starts_with,^.!.*sh$$)
LINT_PYTHON := $(sort $(filter %.py,$(FILES)) $(call starts_with,^.!.*python))
TIDY_C := $(patsubst %,tidy/%,$(filter %.c,$(LINT_CODE)))
TIDY_CXX := $(if $(filter plugin/%.cc,$(LINT_CODE)),tidy/plugin/main.cc)

.PHONY: lint format lint-format lint-shell lint-python $(TIDY_C) $(TIDY_CXX)
lint: lint-format lint-shell lint-python $(TIDY_C) $(TIDY_CXX)

format:
	@contrib/lint/format --fix $(LINT_CODE)
lint-format:
	@contrib/lint/format $(LINT_CODE)
lint-shell:
	@$(if $(LINT_SHELL),shellcheck --external-sources $(LINT_SHELL))
# One mypy a folder, since scripts import their neighbours and two folders may use one name.
python_path = testsuite/lib$(if $(filter testsuite/runtime/,$(1)),:testsuite/plugin)
lint-python:
	@$(if $(LINT_PYTHON),flake8 $(LINT_PYTHON))
	@$(foreach folder,$(sort $(dir $(LINT_PYTHON))),MYPYPATH=$(call python_path,$(folder)) \
	  mypy --no-error-summary \
	  --cache-dir $(BUILD)/mypy --scripts-are-modules \
	  $(if $(filter testsuite/%,$(folder)),,--strict) \
	  $(foreach file,$(LINT_PYTHON),$(if $(filter $(folder),$(dir $(file))),$(file))) &&) true

# clang-tidy counts the warnings that it hides, even when quiet.
tidy = @output=$$(clang-tidy --quiet $* -- $(CPPFLAGS) $(1) 2>&1) || { echo "$$output"; false; }
$(TIDY_C): tidy/%:
	$(call tidy,$(ENGINE_FLAGS) -Wno-unknown-pragmas $(TIDY_FLAGS))
# The plugin is checked as it is compiled, in one unit.
$(TIDY_CXX): tidy/%:
	$(call tidy,$(PLUGIN_FLAGS) $(addprefix -include ,$(filter-out $*,$(PLUGIN_SOURCES))))
endif
