# The support library of the certificates. `make` builds it if Coq, Flocq and Coq Interval are there.
COQC ?= coqc
COQ_LIBRARY := $(BUILD)/coq
COQ_SOURCES := $(wildcard coq/*.v)
COQ_OBJECTS := $(COQ_SOURCES:coq/%.v=$(COQ_LIBRARY)/%.vo)
COQ_HOME := $(if $(shell command -v $(COQC)),$(shell $(COQC) -where))
COQ_FOUND := $(and $(wildcard $(COQ_HOME)/user-contrib/Flocq),$(wildcard $(COQ_HOME)/user-contrib/Interval))

.PHONY: coq certify
ifneq ($(COQ_FOUND),)
all coq: $(COQ_OBJECTS)
else
coq:
	@echo 'Certificates need the packages coq, libcoq-flocq and libcoq-interval: make setup-all' >&2
	@false
endif

# In its own folder, since Coq's tactics leave their caches where it runs.
$(COQ_LIBRARY)/%.vo: coq/%.v
	@mkdir -p $(@D)
	$(call step,COQC,$<)
	cd $(@D) && $(COQC) -q -noglob -Q . GccGappa -o $(@F) $(abspath $<)

coq_imports = $(shell sed -n 's/^From GccGappa Require [A-Za-z]* \(.*\)\.$$/\1/p' $(1))
$(foreach source,$(COQ_SOURCES),$(eval \
  $(source:coq/%.v=$(COQ_LIBRARY)/%.vo): $(patsubst %,$(COQ_LIBRARY)/%.vo,$(call coq_imports,$(source)))))

# CERTIFIED may name fewer sources, and CERTIFY_OPTIONS goes to coq/certify.
CERTIFIED ?= $(wildcard libm-demo/*.c)
certify: coq $(PLUGIN)
	@rm -rf $(BUILD)/certificates
	@coq/certify --library $(COQ_LIBRARY) --output $(BUILD)/certificates --coqc '$(COQC)' \
	  $(CERTIFY_OPTIONS) $(CERTIFIED) -- $(CC) $(DEMO_CFLAGS) -fplugin=$(PLUGIN)
