UNIT_SOURCES := $(wildcard testsuite/unit/*.c)
UNIT_PROGRAMS := $(UNIT_SOURCES:testsuite/unit/%.c=$(BUILD)/unit/%)

$(UNIT_PROGRAMS): $(BUILD)/unit/%: $(BUILD)/obj/testsuite/unit/%.o $(ENGINE)
	@mkdir -p $(@D)
	$(call step,LD)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(ENGINE_LIBS) $(UNIT_LIBS) -o $@

-include $(UNIT_SOURCES:%.c=$(BUILD)/obj/%.d)
