# Every tests/**/test_*.c is a cmocka program, and every tests/**/test_*.sh a script that prints
# TAP. C files in tests/support/ are linked into all the programs.
TEST_SOURCES := $(sort $(shell find tests -name 'test_*.c'))
TEST_SCRIPTS := $(sort $(shell find tests -name 'test_*.sh'))
TEST_PROGRAMS := $(patsubst %.c,$(BUILD)/%,$(TEST_SOURCES))
TEST_SUPPORT := $(BUILD)/libtestsupport.a
CHOSEN_TESTS = $(foreach test,$(TEST_PROGRAMS) $(TEST_SCRIPTS), \
    $(if $(findstring $(or $(ONLY),test_),$(test)),$(test)))

$(TEST_SUPPORT): $(call objects_of,$(call sources_in,tests/support))
	@mkdir -p $(@D) && rm -f $@
	$(AR) qcs $@ $^

$(TEST_PROGRAMS): $(BUILD)/%: $(BUILD)/obj/%.o $(TEST_SUPPORT) $(HARNESS) $(LIBRARY)
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(TEST_LIBS) -lcmocka $(PACKAGE_LIBS) -o $@

$(BUILD)/tests/algorithms/test_literal: $(call objects_of,algorithms/literal.c)
$(BUILD)/tests/datasets/files/test_cgroup: TEST_LIBS = -Wl,--wrap=cgroup_read_limits

.PHONY: test run-tests
test: ## install what is missing, build, and run the tests (ONLY=text narrows them)
	@scripts/setup.sh build test
	@$(MAKE) -s -j$(JOBS) run-tests

run-tests: $(filter $(TEST_PROGRAMS),$(CHOSEN_TESTS)) $(if $(filter %.sh,$(CHOSEN_TESTS)),all)
	@BUILD='$(abspath $(BUILD))' WARPBENCH='$(abspath $(COMMAND))' CC='$(CC)' CFLAGS='$(CFLAGS)' \
	    scripts/run-tests.sh $(CHOSEN_TESTS)
