SANITIZE := -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all

# The tests ask for more memory than there is, and expect to be refused. Some also expect
# silence, so the list of suppressed leaks is not printed.
.PHONY: test-sanitized
test-sanitized: ## run the tests under AddressSanitizer and UndefinedBehaviorSanitizer
	@scripts/setup.sh build test
	@ASAN_OPTIONS=allocator_may_return_null=1 UBSAN_OPTIONS=print_stacktrace=1 \
	    LSAN_OPTIONS=print_suppressions=0 \
	    $(shell setarch -R true 2>/dev/null && echo setarch -R) $(MAKE) -s -j$(JOBS) run-tests \
	    BUILD=$(BUILD)/sanitized CFLAGS='-O1 -g -fno-omit-frame-pointer $(SANITIZE)'
