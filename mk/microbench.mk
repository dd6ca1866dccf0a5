# The kernels one at a time. The same-bytes test runs the same cases.
KERNEL_CASES := $(addprefix tests/algorithms/kernels/,cases.c upright_cases.c)
MICROBENCH := $(BUILD)/microbench

$(BUILD)/tests/algorithms/kernels/test_same_bytes: $(call objects_of,$(KERNEL_CASES))
$(BUILD)/tests/algorithms/kernels/test_same_bytes: TEST_LIBS = $(LIBRARY)

$(MICROBENCH): $(call objects_of,tests/algorithms/kernels/microbench.c $(KERNEL_CASES)) $(LIBRARY)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ -lm -pthread -o $@

.PHONY: microbench
microbench: ## time each kernel on each instruction set (ONLY=text narrows them)
	@$(MAKE) -s -j$(JOBS) $(MICROBENCH)
	@$(MICROBENCH) $(call quoted,$(ONLY))
