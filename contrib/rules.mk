.PHONY: bench-scaling
bench-scaling: $(PLUGIN)
	contrib/bench/scaling.py $(abspath $(PLUGIN))

.PHONY: bench-overhead
bench-overhead: $(PLUGIN)
	contrib/bench/overhead.py $(abspath $(PLUGIN))

# The plugins of the other compilers that `make setup-all` installs, each as TRIPLE:COMPILER.
ifndef TARGET_GCC
OTHER_COMPILERS := arm-none-eabi:arm-none-eabi-gcc riscv64-unknown-elf:riscv64-unknown-elf-gcc \
  aarch64-linux-gnu:aarch64-linux-gnu-gcc-12 $(PLUGIN_TRIPLE):gcc-11
OTHER_PLUGINS := $(foreach pair,$(OTHER_COMPILERS),$(BUILD)/$(firstword $(subst :, ,$(pair)))/gappa.so)

$(OTHER_PLUGINS): $(BUILD)/%/gappa.so: $(ENGINE) FORCE
	@$(MAKE) --no-print-directory $@ TARGET_GCC=$(patsubst $*:%,%,$(filter $*:%,$(OTHER_COMPILERS)))
check-all-needs: $(OTHER_PLUGINS)
endif
