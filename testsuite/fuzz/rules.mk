# `make fuzz` fuzzes the parser until it is stopped. `make check-sanitized` runs the tests of the
# engine and of gappa-check, in a build of their own under ASan and UBSan.
FUZZ_CC ?= clang
SANITIZE := -fsanitize=address,undefined -fno-sanitize-recover=all
FUZZ_SOURCES := testsuite/fuzz/parser.c engine/number/rounding.c engine/number/function.c \
  $(wildcard $(foreach folder,base term syntax,engine/$(folder)/*.c))

$(BUILD)/fuzz-parser: $(FUZZ_SOURCES) $(wildcard engine/base/*.h engine/term/*.h engine/syntax/*.h)
	@mkdir -p $(@D)
	$(call step,CC)
	$(FUZZ_CC) $(CPPFLAGS) -O1 -g $(ENGINE_FLAGS) $(SANITIZE) -fsanitize=fuzzer $(FUZZ_SOURCES) \
	  $(ENGINE_LIBS) -o $@

check-all-needs: $(BUILD)/fuzz-parser

.PHONY: fuzz check-sanitized
fuzz: $(BUILD)/fuzz-parser
	GAPPA_BUILD='$(BUILD)' testsuite/fuzz/extra_fuzz.sh -runs=-1 -seed=0

# A sanitizer's own status is 1, which a test would take for a failed proof.
check-sanitized:
	@ASAN_OPTIONS=exitcode=99 UBSAN_OPTIONS=exitcode=99 GAPPA_COUNT=40 \
	  $(MAKE) --no-print-directory check \
	  BUILD='$(BUILD)/sanitized' CFLAGS='-O1 -g $(SANITIZE)' CHECK_NEEDS='$$(BUILD)/gappa-check' \
	  TESTS='$(or $(TESTS),unit/ cli/ gappa.script/ differential/)'
