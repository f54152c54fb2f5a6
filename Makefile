# One non-recursive build. Each folder's rules.mk adds its own targets.
VERSION := 0.1.0
BUILD ?= build
CFLAGS ?= -O2 -g
CXXFLAGS ?= -O1

WARNINGS := -Wall -Wextra
# The kernel's error bounds on hardware doubles assume one rounding an operation.
ENGINE_FLAGS := -std=c17 -D_DEFAULT_SOURCE -DGAPPA_VERSION='"$(VERSION)"' -Iengine -pthread \
  -fPIC -fvisibility=hidden -ffp-contract=off $(WARNINGS)
ENGINE_LIBS := -lmpfr -lgmp -lm -ldl -pthread

ENGINE_SOURCES := $(filter-out engine/cli/%,$(wildcard engine/*/*.c))
ENGINE_OBJECTS := $(ENGINE_SOURCES:%.c=$(BUILD)/obj/%.o)
ENGINE := $(BUILD)/libengine.a

.PHONY: all clean FORCE
all: $(ENGINE)

$(BUILD)/obj/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(CPPFLAGS) $(CFLAGS) $(ENGINE_FLAGS) -MMD -MP -c $< -o $@

$(ENGINE): $(ENGINE_OBJECTS)
	@rm -f $@
	$(AR) rcs $@ $^

clean:
	rm -rf $(BUILD)

include $(wildcard engine/*/rules.mk plugin/rules.mk libm-demo/rules.mk testsuite/*/rules.mk \
  testsuite/rules.mk contrib/*/rules.mk contrib/rules.mk)
-include $(ENGINE_OBJECTS:.o=.d)
