# The oracles' long runs, with the host's GCC or TARGET_GCC. ORACLE_OPTIONS go to the scripts.
PROGRAMS ?= 20000
SEED ?= 1
ORACLE = GAPPA_BUILD='$(BUILD)' testsuite/oracles/$(1).py --compiler $(PLUGIN_GCC) \
  --plugin $(PLUGIN) --seed $(SEED) --jobs $$(nproc) $(ORACLE_OPTIONS)

.PHONY: oracle-programs oracle-gcc-tests
oracle-programs: $(PLUGIN)
	$(call ORACLE,campaign) --programs $(PROGRAMS)
oracle-gcc-tests: $(PLUGIN)
	$(call ORACLE,torture)
