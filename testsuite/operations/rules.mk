# The plugin with probe.c in place of gappa_verify, for the host or for TARGET_GCC.
OPERATIONS_PROBE := $(PLUGIN_DIRECTORY)/operations/gappa.so
OPERATIONS_OBJECT := $(BUILD)/obj/testsuite/operations/probe.o
OPERATIONS_COMPILERS := $(addprefix aarch64-linux-gnu-gcc-,14 13 12) \
  arm-none-eabi-gcc riscv64-unknown-elf-gcc gcc-11

$(OPERATIONS_PROBE): $(PLUGIN_OBJECT) $(OPERATIONS_OBJECT) $(ENGINE)
	$(call step,LD)
	mkdir -p $(@D)
	$(CXX) $(CXXFLAGS) $(LDFLAGS) -shared -Wl,--wrap=gappa_verify $^ $(ENGINE_LIBS) -o $@

.PHONY: operations-probe operations-probes check-operations
operations-probe: $(OPERATIONS_PROBE)
operations-probes: $(OPERATIONS_PROBE)
	for compiler in $(OPERATIONS_COMPILERS); do \
	  ! command -v $$compiler >/dev/null || $(MAKE) TARGET_GCC=$$compiler operations-probe || exit; \
	done

check-operations: operations-probes
	GAPPA_BUILD='$(BUILD)' testsuite/operations/campaign.py --long $(if $(SEED),--seed $(SEED))

check-needs: $(OPERATIONS_PROBE)
check-all-needs: operations-probes
-include $(OPERATIONS_OBJECT:.o=.d)
