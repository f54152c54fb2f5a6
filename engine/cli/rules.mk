CLI_OBJECTS := $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard engine/cli/*.c))
# Statically where that is possible, so that proving a script does not wait for it to load.
CLI_LIBS += $(or $(filter /%,$(shell $(CC) -print-file-name=libjansson.a)),-ljansson)

all: $(BUILD)/gappa-check
$(BUILD)/gappa-check: $(CLI_OBJECTS) $(ENGINE)
	$(call step,LD)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ -Wl,--as-needed $(ENGINE_LIBS) $(CLI_LIBS) -o $@

-include $(CLI_OBJECTS:.o=.d)
