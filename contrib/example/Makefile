PLUGIN ?= gappa
CFLAGS ?= -O2
OBJECTS := gain.o vendor.o

libexample.a: $(OBJECTS)
	$(AR) rcs $@ $^

# -MMD lists the specifications with the other headers, so a changed one is proved again.
%.o: %.c
	$(CC) $(CFLAGS) -fplugin='$(PLUGIN)' -include vendor_spec.h -MMD -MP -c $< -o $@

-include $(OBJECTS:.o=.d)
