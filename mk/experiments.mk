# Running the suites, and publishing a run.
SUITE ?= default
OUT ?= results/latest

quoted = '$(subst ','\'',$(1))'
c_string = $(call quoted,"$(subst ",\",$(subst \,\\,$(1)))")

# A run records the commit and the flags. The stamp changes only when one of them does.
# An archive has no .git, but `git archive` writes the commit into packaging/commit.
COMMIT := $(shell test -e .git && git describe --always --dirty --abbrev=12 2>/dev/null || \
    grep -Eo '^[0-9a-f]{12}' packaging/commit || echo unknown)
RECORDED_FLAGS := $(strip $(filter -std=% -f% -m%,$(BASE_CFLAGS)) $(CPPFLAGS) $(CFLAGS))
BUILD_FACTS := -DWARPBENCH_COMMIT=$(call c_string,$(COMMIT)) \
    -DWARPBENCH_FLAGS=$(call c_string,$(RECORDED_FLAGS)) \
    -DWARPBENCH_CHECKOUT=$(call c_string,$(CURDIR))
FACT_USERS := $(call objects_of,harness/run/environment.c datasets/location.c)
$(FACT_USERS): OBJECT_CFLAGS = $(BUILD_FACTS)
$(FACT_USERS): $(BUILD)/facts

.PHONY: check-facts
$(BUILD)/facts: check-facts
	@mkdir -p $(@D)
	@printf '%s\n' $(BUILD_FACTS) | cmp -s - $@ || printf '%s\n' $(BUILD_FACTS) >$@

.PHONY: experiments publish figures
experiments: ## install what is missing, build, and run a suite (SUITE=smoke, default, speed, full, pixman or a file)
	@scripts/setup.sh build plots photos
	@$(MAKE) -s -j$(JOBS) all
	@$(COMMAND) run $(call quoted,$(SUITE)) --out $(call quoted,$(OUT))
	@$(MAKE) -s pixman-faults >$(BUILD)/pixman-faults.csv
	@cp $(BUILD)/pixman-faults.csv $(call quoted,$(OUT))

publish: ## replace results/published with the latest run, and build its paper
	@scripts/publish.sh $(call quoted,$(OUT)) results/published
	@scripts/setup.sh publish && \
	    find results/published/plots -name '*.png' -exec pngquant --nofs --force --ext .png 64 {} + && \
	    $(MAKE) -s paper RESULTS=results/published PAPER=results/published/paper.pdf || \
	    echo "publish: the run is published, but without its paper" >&2

figures: ## bring the figures of the README and the docs in line with results/published
	@PYTHONPATH=. python3 -B scripts/figures.py update results/published README.md docs/*.md
