.PHONY: bench-scaling
bench-scaling: $(PLUGIN)
	contrib/bench/scaling.py $(abspath $(PLUGIN))

.PHONY: bench-overhead
bench-overhead: $(PLUGIN)
	contrib/bench/overhead.py $(abspath $(PLUGIN))

# The README's two commands on a fresh clone in Debian 13, then the suite with its GCC 13.
DEBIAN13 ?= $(BUILD)/debian13
.PHONY: check-debian13
check-debian13:
	contrib/debian13/create '$(DEBIAN13)'
	contrib/debian13/check '$(DEBIAN13)'

# The plugins of the other compilers that `make setup-all` installs, each as TRIPLE:COMPILER.
ifndef TARGET_GCC
OTHER_COMPILERS := arm-none-eabi:arm-none-eabi-gcc riscv64-unknown-elf:riscv64-unknown-elf-gcc \
  aarch64-linux-gnu:aarch64-linux-gnu-gcc-12 $(PLUGIN_TRIPLE):gcc-11
OTHER_PLUGINS := $(foreach pair,$(OTHER_COMPILERS),$(BUILD)/$(firstword $(subst :, ,$(pair)))/gappa.so)

$(OTHER_PLUGINS): $(BUILD)/%/gappa.so: $(ENGINE) FORCE
	@$(MAKE) --no-print-directory $@ TARGET_GCC=$(patsubst $*:%,%,$(filter $*:%,$(OTHER_COMPILERS)))
check-all-needs: $(foreach pair,$(OTHER_COMPILERS),$(if $(shell command -v $(lastword \
  $(subst :, ,$(pair)))),$(BUILD)/$(firstword $(subst :, ,$(pair)))/gappa.so))
endif
