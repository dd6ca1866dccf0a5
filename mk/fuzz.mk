# libFuzzer targets. docs/fuzzing.md says what each covers, and what to do with a finding.
FUZZ ?= image text plan
FUZZ_SECONDS ?= 600
FUZZ_BUILD ?= $(BUILD)/fuzz
FUZZ_CORPUS ?= $(FUZZ_BUILD)/corpus
FUZZ_CFLAGS := -O1 -g -fsanitize=address,undefined,float-cast-overflow,fuzzer-no-link \
    -fno-sanitize=vptr -fno-sanitize-recover=all
# A header may ask for gigabytes. Refusing them keeps runs fast, and tries the paths without memory.
FUZZ_ASAN := allocator_may_return_null=1:max_allocation_size_mb
FUZZ_MEGABYTES_image := 32
FUZZ_MEGABYTES_text := 256
FUZZ_MEGABYTES_plan := 256
FUZZ_SEEDS_image := tests/fixtures/pictures

FUZZ_OBJECTS := $(call objects_of,$(wildcard tests/fuzz/fuzz_*.c))
$(BUILD)/tests/fuzz/test_replay: $(FUZZ_OBJECTS)
$(BUILD)/tests/fuzz/test_replay: TEST_LIBS = $(HARNESS) $(LIBRARY)

.SECONDARY: $(FUZZ_OBJECTS)
$(BUILD)/fuzzer-%: tests/fuzz/entry.c $(BUILD)/obj/tests/fuzz/fuzz_%.o $(HARNESS) $(LIBRARY)
	$(CC) $(BASE_CFLAGS) $(CFLAGS) -fsanitize=fuzzer -DFUZZ_TARGET=fuzz_$* $^ $(PACKAGE_LIBS) -o $@

.PHONY: fuzz fuzzers
fuzzers:
	@scripts/setup.sh build formats fuzz
	@$(MAKE) -s -j$(JOBS) BUILD='$(FUZZ_BUILD)' CC=clang CXX=clang++ CFLAGS='$(FUZZ_CFLAGS)' \
	    format-modules $(FUZZ:%=$(FUZZ_BUILD)/fuzzer-%)

define run_fuzzer
	@mkdir -p '$(FUZZ_CORPUS)/$(1)'
	ASAN_OPTIONS=$(FUZZ_ASAN)=$(FUZZ_MEGABYTES_$(1)) $(FUZZ_BUILD)/fuzzer-$(1) \
	    -max_total_time=$(FUZZ_SECONDS) -timeout=30 -entropic_scale_per_exec_time=1 -max_len=2048 \
	    -dict=tests/fuzz/words.dict -artifact_prefix='$(FUZZ_CORPUS)/$(1)-' \
	    '$(FUZZ_CORPUS)/$(1)' tests/fuzz/inputs/$(1) $(FUZZ_SEEDS_$(1))

endef

fuzz: fuzzers ## fuzz with clang for ten minutes a target (FUZZ="image text plan", FUZZ_SECONDS=600)
	$(foreach target,$(FUZZ),$(call run_fuzzer,$(target)))
