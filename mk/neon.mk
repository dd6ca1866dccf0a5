# The NEON kernels against plain C, cross-compiled and run under qemu-user.
CROSS_CC ?= aarch64-linux-gnu-gcc
CROSS_RUN ?= qemu-aarch64
CROSS_BUILD := $(BUILD)/aarch64

.PHONY: test-neon
test-neon: ## check under emulation that NEON gives the same bytes as plain C
	@scripts/setup.sh cross
	@$(MAKE) -s -j$(JOBS) library BUILD=$(CROSS_BUILD) CC=$(CROSS_CC) CFLAGS='-O2 -Werror'
	@$(CROSS_CC) $(BASE_CFLAGS) -O2 -Werror -static tests/algorithms/kernels/test_same_bytes.c \
	    $(KERNEL_CASES) $(CROSS_BUILD)/libwarpbench.a -lm -o $(CROSS_BUILD)/test_same_bytes
	@EMULATOR='$(CROSS_RUN)' scripts/run-tests.sh $(CROSS_BUILD)/test_same_bytes
