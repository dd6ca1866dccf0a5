# Static checks on all code, tests included, with warnings as errors. FILES=... narrows them.
FILES ?= .ci/run $(call find_code,algorithms datasets examples harness metrics paper pixman scripts tests)
find_code = $(sort $(shell find $(wildcard $(1)) -type f \
    \( -name '*.[ch]' -o -name '*.cpp' -o -name '*.sh' -o -name '*.py' \)))
LINT_C = $(filter %.c %.h %.cpp,$(FILES))
LINT_SHELL = $(filter %.sh .ci/run,$(FILES))
LINT_PYTHON = $(filter %.py,$(FILES))
LINT_TYPED = $(filter-out tests/%,$(LINT_PYTHON))

# The examples include the header by its installed name.
LINT_HEADER := $(BUILD)/lint/warpbench/warp.h
$(LINT_HEADER): algorithms/warp.h
	@mkdir -p $(@D) && cp $< $@

TIDY_FLAGS = $(BASE_CFLAGS) $(PACKAGE_CFLAGS) -isystem $(BUILD)/lint
tidy/%.cpp: TIDY_FLAGS = -std=c++20 -I. -Wall -Wextra
tidy/algorithms/kernels/avx2%: TIDY_FLAGS += $(AVX2_CFLAGS)
tidy/algorithms/kernels/avx512%: TIDY_FLAGS += $(AVX512_CFLAGS)
tidy/algorithms/kernels/neon%: TIDY_FLAGS += --target=aarch64-linux-gnu \
    -isystem /usr/aarch64-linux-gnu/include
tidy/datasets/files/modules/%: TIDY_FLAGS += $(FORMAT_CFLAGS)
tidy/%: $(LINT_HEADER)
	@clang-tidy --quiet --checks='clang-diagnostic-*' $* -- $(TIDY_FLAGS) \
	    $(if $(findstring algorithms/peers/,$*),$(PEER_CFLAGS_$(basename $(*F)))) -fno-caret-diagnostics

.PHONY: lint lint-format lint-includes lint-shell lint-python format
lint: ## check the code: clang-format, clang-tidy, the direction of includes, shellcheck, flake8 and mypy
	@scripts/setup.sh build formats test lint peers
	@$(MAKE) -s -k -j$(JOBS) --output-sync=target lint-format lint-includes lint-shell \
	    lint-python $(addprefix tidy/,$(filter-out %.h,$(LINT_C)))
	@echo "lint: no warnings"

lint-format:
	$(if $(LINT_C),clang-format --dry-run --Werror $(LINT_C))

lint-includes:
	python3 scripts/check-includes.py

lint-shell:
	$(if $(LINT_SHELL),shellcheck --external-sources $(LINT_SHELL))

lint-python:
	$(if $(LINT_PYTHON),flake8 --max-line-length 100 $(LINT_PYTHON))
	$(if $(LINT_TYPED),mypy --disallow-untyped-defs --check-untyped-defs --ignore-missing-imports \
	    --explicit-package-bases --no-error-summary --cache-dir $(BUILD)/lint/mypy $(LINT_TYPED))

format: ## lay the C code out as `make lint` wants it
	clang-format -i $(LINT_C)
