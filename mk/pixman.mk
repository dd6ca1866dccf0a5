# pixman with our patches, and their tests and measurements: see docs/pixman.md.
PIXMAN_BUILD := $(BUILD)/pixman
PIXMAN_SOURCE = $(or $(PIXMAN_SRC),$(PIXMAN_BUILD)/download)
PIXMAN_CASES ?= 100000
PIXMAN_SANITIZED_CASES ?= 5000
build_pixman = CFLAGS= CPPFLAGS= LDFLAGS= CC='$(CC)' scripts/pixman/build.sh $(call quoted,$(PIXMAN_SOURCE))

# These load each pixman by its path, and so must not link the installed one.
PATCH_TESTS := tests/pixman/patch
COMPARE_SOURCES := $(addprefix $(PATCH_TESTS)/,compare.c random_scene.c scene.c library.c)
COSTS_SOURCES := $(addprefix $(PATCH_TESTS)/,costs.c scene.c library.c) metrics/timing.c
COMPARE := $(BUILD)/$(PATCH_TESTS)/compare
COSTS := $(BUILD)/$(PATCH_TESTS)/costs
SPANS := $(BUILD)/tests/pixman/spans
$(COMPARE) $(COMPARE)-sanitized: $(call objects_of,$(COMPARE_SOURCES))
$(COSTS): $(call objects_of,$(COSTS_SOURCES))
$(SPANS): $(call objects_of,tests/pixman/spans.c metrics/timing.c)
$(COMPARE)-sanitized: PROGRAM_FLAGS = $(SANITIZE)
$(SPANS): PROGRAM_FLAGS = $(shell pkg-config --libs pixman-1)
$(COMPARE) $(COMPARE)-sanitized $(COSTS) $(SPANS): $(LIBRARY)
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LDFLAGS) $(filter %.o,$^) $(LIBRARY) $(PROGRAM_FLAGS) -lm -ldl -pthread -o $@

# The pixman and cairo peers over each library. LD_LIBRARY_PATH cannot override an old-style rpath.
PIXMAN_PEERS := $(foreach peer,pixman cairo,$(addprefix $(PIXMAN_BUILD)/$(peer)-,patched.so unpatched.so))
REBUILT_SOURCES := $(addprefix algorithms/peers/modules/,rebuilt.c untimed.c)
rebuilt_subfolder = $(if $(filter %-unpatched,$*),/unpatched)
PEER_CFLAGS_rebuilt = -DREBUILT_PEER=peer_$(if $(filter cairo-%,$*),cairo,pixman) \
    -DREBUILT_NAME='"$*"' -DREBUILT_FOLDER='"pixman$(rebuilt_subfolder)"'
$(PIXMAN_PEERS): $(PIXMAN_BUILD)/%.so: $(REBUILT_SOURCES) $(LIBRARY) \
    $(call objects_of,$(filter-out %/untimed.c,$(LINKED_PEER_SOURCES)))
	$(CC) $(BASE_CFLAGS) $(PACKAGE_CFLAGS) $(PEER_CFLAGS_rebuilt) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) \
	    -shared $(REBUILT_SOURCES) $(filter %.o,$^) $(LIBRARY) -Wl,--disable-new-dtags \
	    -Wl,-rpath,'$$ORIGIN$(rebuilt_subfolder)' $(shell pkg-config --libs pixman-1 cairo) -lm -ldl -o $@
$(COMMAND): | $(wildcard $(PIXMAN_PEERS))

.PHONY: pixman test-pixman measure-pixman
pixman: ## build pixman with our patches, as build/pixman/libpixman-1.so.0 (PIXMAN_SRC=DIR)
	@scripts/setup.sh build pixman
	@$(if $(PIXMAN_SRC),,test -d $(PIXMAN_SOURCE) || scripts/pixman/fetch.sh $(PIXMAN_SOURCE))
	@$(build_pixman) $(PIXMAN_BUILD) patched
	@$(build_pixman) $(PIXMAN_BUILD)/unpatched unpatched
	@$(MAKE) -s -j$(JOBS) all $(PIXMAN_PEERS)
	@echo "pixman: try it with LD_LIBRARY_PATH=$(abspath $(PIXMAN_BUILD)) PROGRAM"

test-pixman: pixman ## compare the patched pixman with the unpatched one, also under the sanitizers
	@scripts/setup.sh test
	@$(build_pixman) $(PIXMAN_BUILD)/sanitized sanitized
	@$(MAKE) -s -j$(JOBS) $(COMPARE) $(COMPARE)-sanitized
	@BUILD='$(abspath $(BUILD))' WARPBENCH='$(abspath $(COMMAND))' CASES=$(PIXMAN_CASES) \
	    SANITIZED_CASES=$(PIXMAN_SANITIZED_CASES) scripts/run-tests.sh $(PATCH_TESTS)/check.sh

measure-pixman: pixman ## time the patched pixman in real programs, and the companion, into the run in OUT
	@scripts/setup.sh photos pixman-programs
	@$(MAKE) -s -j$(JOBS) $(COSTS) $(SPANS)
	@$(SYSTEM_PYTHON) -B scripts/pixman/measure.py $(BUILD) \
	    "$${WARPBENCH_PHOTOS:-datasets/photos}" $(call quoted,$(OUT)/pixman) $(TABLES)
