# The libraries as users get them, in $(BUILD)/public, and their installation.
PREFIX ?= /usr/local
OBJCOPY ?= $(call tool_of_compiler,objcopy)
PUBLIC := $(BUILD)/public
PUBLIC_HEADER := $(PUBLIC)/warpbench/warp.h
COMPANION_OBJECTS := $(call objects_of,$(call sources_in,pixman/companion))
PUBLIC_LIBRARY := $(PUBLIC)/libwarpbench.a $(PUBLIC)/libwarpbench.so
PUBLIC_COMPANION := $(PUBLIC)/libwarpbench-pixman.a $(PUBLIC)/libwarpbench-pixman.so
link_shared = $(CC) -shared $(CFLAGS) $(LDFLAGS) \
    -Wl,-soname,$(@F).$(firstword $(subst ., ,$(VERSION))) -o $@

# The companion and the examples include <warpbench/warp.h>, as any user does.
$(PUBLIC_HEADER): algorithms/warp.h
	@mkdir -p $(@D) && cp $< $@

COMPANION_USERS := $(addprefix tests/pixman/,test_companion test_companion_plan spans)
$(COMPANION_OBJECTS) $(COMPANION_USERS:%=$(BUILD)/obj/%.o): $(PUBLIC_HEADER)
$(COMPANION_OBJECTS): OBJECT_CFLAGS = -fvisibility=hidden -I$(PUBLIC)
$(COMPANION_USERS:%=$(BUILD)/obj/%.o): OBJECT_CFLAGS = -I$(PUBLIC)
$(COMPANION_USERS:%=$(BUILD)/%): $(COMPANION_OBJECTS)
$(COMPANION_USERS:%=$(BUILD)/%): TEST_LIBS = $(LIBRARY)

# One object, in which all but the public names are local. objcopy needs machine code, so -flto ends
# here. The runtimes of sanitizers and profilers are for the program to link.
MERGE_FLAGS = $(filter-out --coverage -fprofile-%,$(CFLAGS)) $(filter -flto% -fuse-ld=%,$(LDFLAGS)) \
    $(if $(IS_CLANG),-fno-sanitize=all,$(if $(filter -flto%,$(CC) $(CFLAGS)),-flinker-output=nolto-rel))
$(PUBLIC)/libwarpbench.a: $(LIBRARY_OBJECTS)
$(PUBLIC)/libwarpbench-pixman.a: $(COMPANION_OBJECTS)
$(PUBLIC)/%.a:
	@mkdir -p $(@D) && rm -f $@
	$(CC) $(MERGE_FLAGS) -r -nostdlib $^ -o $(@:.a=.o)
	$(OBJCOPY) --localize-hidden $(@:.a=.o)
	$(AR) qcs $@ $(@:.a=.o)

$(PUBLIC)/libwarpbench.so: $(LIBRARY_OBJECTS)
	@mkdir -p $(@D)
	$(link_shared) $^ -lm -pthread

# The companion finds libwarpbench beside itself, wherever the two are installed.
$(PUBLIC)/libwarpbench-pixman.so: $(COMPANION_OBJECTS) $(PUBLIC)/libwarpbench.so
	$(link_shared) $(COMPANION_OBJECTS) -L$(PUBLIC) -Wl,-rpath,'$$ORIGIN' -lwarpbench \
	    $(shell pkg-config --libs pixman-1) -lm

install install-library uninstall: export PREFIX := $(PREFIX)
installer = BUILD='$(BUILD)' VERSION=$(VERSION) scripts/install.sh

.PHONY: install install-library uninstall
install: ## install the command, the libraries and the man page (PREFIX, DESTDIR)
	@scripts/setup.sh build plots photos
	@scripts/setup.sh formats || echo "install: going on without the formats that need those" >&2
	@$(MAKE) -s -j$(JOBS) all $(PUBLIC_LIBRARY) $(PUBLIC_COMPANION)
	@$(installer) all

install-library: $(PUBLIC_LIBRARY) ## install libwarpbench alone; it needs only a C compiler
	@$(installer) library

uninstall: ## remove what was installed (PREFIX, DESTDIR)
	@$(installer) remove
