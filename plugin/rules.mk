# The plugin, for the host's GCC or for TARGET_GCC. All targets share the engine's objects.
ifdef TARGET_GCC
PLUGIN_GCC := $(TARGET_GCC)
else
PLUGIN_GCC := gcc
endif
PLUGIN_TRIPLE := $(shell $(PLUGIN_GCC) -dumpmachine 2>/dev/null)
PLUGIN_GCC_MAJOR := $(firstword $(subst ., ,$(shell $(PLUGIN_GCC) -dumpversion 2>/dev/null)))
PLUGIN_HEADERS := $(shell $(PLUGIN_GCC) -print-file-name=plugin 2>/dev/null)/include
PLUGIN_DIRECTORY := $(BUILD)$(if $(TARGET_GCC),/$(PLUGIN_TRIPLE))
PLUGIN := $(PLUGIN_DIRECTORY)/gappa.so
# Two compilers for one triple share a folder, so the object's name tells them apart.
PLUGIN_OBJECT := $(BUILD)/obj/plugin/$(PLUGIN_TRIPLE)-$(PLUGIN_GCC_MAJOR).o
PLUGIN_PACKAGE := gcc-$(PLUGIN_GCC_MAJOR)-plugin-dev$(if $(filter-out \
  $(shell gcc -dumpmachine 2>/dev/null),$(PLUGIN_TRIPLE)),-$(subst _,-,$(PLUGIN_TRIPLE)))

# This stops any goal that needs the plugin, before the engine is built for nothing.
ifneq ($(filter-out 11 12 13 14,$(PLUGIN_GCC_MAJOR)),)
ifneq ($(filter-out uninstall dist format %/gappa-check,$(or $(MAKECMDGOALS),all)),)
$(error $(PLUGIN_GCC) is version $(PLUGIN_GCC_MAJOR), and the plugin supports GCC 11, 12, 13 and 14)
endif
endif

PLUGIN_SOURCES := $(wildcard plugin/*.cc plugin/*/*.cc)
PLUGIN_FLAGS := -std=c++17 -Iplugin -Iengine -isystem $(PLUGIN_HEADERS) -fPIC -fvisibility=hidden \
  -fno-rtti -fno-exceptions -DGAPPA_VERSION='"$(VERSION)"' -DGAPPA_TRIPLE='"$(PLUGIN_TRIPLE)"' \
  $(WARNINGS)
OBJCOPY ?= objcopy

all: $(PLUGIN)

# GCC's headers take most of the time, so the sources are compiled as one unit. Then every
# reference to GCC is made weak: lto1 has no C front end, and the wrong compiler must get as far
# as the message that says so.
$(PLUGIN_OBJECT): $(PLUGIN_SOURCES) $(wildcard plugin/*.h plugin/*/*.h) engine/gappa.h \
  | $(HEADERS_FOUND)
	@test -n '$(PLUGIN_TRIPLE)' || { echo "cannot run '$(PLUGIN_GCC)'" >&2; exit 1; }
	@test -f '$(PLUGIN_HEADERS)/gcc-plugin.h' || { echo "$(PLUGIN_GCC) has no plugin headers:" \
	  "install Debian's $(PLUGIN_PACKAGE), or run 'make setup'" >&2; exit 1; }
	@mkdir -p $(@D)
	@printf '#include "%s"\n' $(PLUGIN_SOURCES:plugin/%=%) >$(@:.o=.cc)
	$(call step,CXX,plugin/ for $(PLUGIN_GCC))
	$(CXX) $(CPPFLAGS) $(CXXFLAGS) $(PLUGIN_FLAGS) -c $(@:.o=.cc) -o $@.strong
	@$(OBJCOPY) --wildcard $(foreach own,gappa_* __* _ZS* _ZNS* _ZNKS* _Zn[wa]* _Zd[la]*, \
	  --weaken-symbol='!$(own)') --weaken-symbol='*' $@.strong $@
	@rm $@.strong

$(PLUGIN).compiler: FORCE
	@mkdir -p $(@D)
	@echo '$(PLUGIN_OBJECT)' | cmp -s - $@ || echo '$(PLUGIN_OBJECT)' >$@

# The C++ library is linked in, so that a unit with no pragma does not pay for loading it.
$(PLUGIN): $(PLUGIN_OBJECT) $(ENGINE) $(PLUGIN).compiler
	$(call step,LD)
	$(CXX) $(CXXFLAGS) $(LDFLAGS) -shared -static-libstdc++ -static-libgcc \
	  -Wl,--exclude-libs,ALL $(PLUGIN_OBJECT) $(ENGINE) $(ENGINE_LIBS) -o $@
