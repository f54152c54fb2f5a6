# A part is a unit program, a test script or a DejaGnu driver. Each has a runtest of its own, so
# that `make -j check` runs them side by side. `make check TESTS='arena plugin'` runs the parts
# whose path holds one of the words. Parts named extra_* need `make setup-all`.
RESULTS := $(BUILD)/results
PROGRAM_DRIVER := testsuite/gappa.programs/programs.exp
DRIVERS := $(filter-out $(PROGRAM_DRIVER),$(wildcard testsuite/gappa.*/*.exp))
SCRIPTS := $(wildcard $(foreach kind,test extra,testsuite/*/$(kind)_*.sh testsuite/*/$(kind)_*.py))
PARTS := $(DRIVERS) $(SCRIPTS) $(wildcard testsuite/unit/*.c)
ifdef TESTS
PARTS := $(foreach part,$(PARTS),$(if $(strip \
  $(foreach word,$(TESTS),$(findstring $(word),$(part)))),$(part)))
endif
BASIC_PARTS := $(foreach part,$(PARTS),$(if $(findstring /extra_,$(part)),,$(part)))
summaries = $(1:testsuite/%=$(RESULTS)/%/gappa.sum)

# What the parts need built. Other folders add prerequisites to these two.
.PHONY: check check-all check-needs check-all-needs
check-needs: all
check-all-needs: check-needs

ifneq ($(filter check-all,$(MAKECMDGOALS)),)
CHECK_NEEDS := check-all-needs
CHECK_ENVIRONMENT := GAPPA_CHECK_ALL=1
else
CHECK_NEEDS := check-needs
endif

# runtest's own status is dropped: the summary decides, and a missing summary is a failure.
define runtest
@rm -rf $(@D) && mkdir -p $(@D)
@cd $(@D) && env -u MAKEFLAGS -u MAKELEVEL -u MFLAGS $(CHECK_ENVIRONMENT) DEJAGNU=/dev/null \
  GAPPA_BUILD='$(abspath $(BUILD))' runtest --tool gappa --srcdir '$(CURDIR)/testsuite' \
  $(1) $(RUNTESTFLAGS) >output 2>&1 </dev/null || true
@testsuite/summarize --part $(@D)
endef

$(RESULTS)/unit/%.c/gappa.sum: $(BUILD)/unit/% FORCE
	$(call runtest,PROGRAM='$(abspath $<)' programs.exp)
$(call summaries,$(SCRIPTS)): $(RESULTS)/%/gappa.sum: testsuite/% $(CHECK_NEEDS)
	$(call runtest,PROGRAM='$(abspath $<)' programs.exp)
$(call summaries,$(DRIVERS)): $(RESULTS)/%/gappa.sum: testsuite/% $(CHECK_NEEDS)
	$(call runtest,$(<F))

check: $(call summaries,$(BASIC_PARTS))
	@testsuite/summarize $(^D)
check-all: $(call summaries,$(PARTS))
	@testsuite/summarize $(^D)
