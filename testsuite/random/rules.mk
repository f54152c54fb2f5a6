# The plugin with probe.c in place of gappa_verify, for the host or for TARGET_GCC.
PROBE := $(PLUGIN_DIRECTORY)/probe/gappa.so
PROBE_OBJECT := $(BUILD)/obj/testsuite/random/probe.o
PROBE_ARM_GCC := aarch64-linux-gnu-gcc-12

$(PROBE): $(PLUGIN_OBJECT) $(PROBE_OBJECT) $(ENGINE)
	@mkdir -p $(@D)
	$(call step,LD)
	$(CXX) $(CXXFLAGS) $(LDFLAGS) -shared -Wl,--wrap=gappa_verify $^ $(ENGINE_LIBS) -o $@

.PHONY: random-probe random-probes
random-probe: $(PROBE)
random-probes: $(PROBE)
	$(if $(shell command -v $(PROBE_ARM_GCC)),$(MAKE) TARGET_GCC=$(PROBE_ARM_GCC) random-probe)

check-needs: $(PROBE)
check-all-needs: random-probes
-include $(PROBE_OBJECT:.o=.d)
