# The example plugin, and the reproducers of pixman's faults.
EXAMPLE_PLUGIN := $(BUILD)/examples/threeshear.so
FAULT_PROGRAMS := $(patsubst %.c,$(BUILD)/%,$(sort $(wildcard pixman/faults/*.c)))
EXAMPLE_CFLAGS := -std=c11 -Wall -Wextra

$(EXAMPLE_PLUGIN): examples/threeshear.c $(BUILD)/public/warpbench/warp.h
	@mkdir -p $(@D)
	$(CC) $(EXAMPLE_CFLAGS) -I$(BUILD)/public $(CFLAGS) $(LDFLAGS) -shared -fPIC $< -lm -o $@

$(FAULT_PROGRAMS): $(BUILD)/%: %.c
	@mkdir -p $(@D)
	$(CC) $(EXAMPLE_CFLAGS) $(PACKAGE_CFLAGS) $(CFLAGS) $(LDFLAGS) $< \
	    $(shell pkg-config --libs pixman-1) -o $@

$(BUILD)/tests/examples/test_threeshear: | $(EXAMPLE_PLUGIN)

.PHONY: plugin pixman-faults
plugin: $(EXAMPLE_PLUGIN) ## build the example plugin, build/examples/threeshear.so
pixman-faults: $(FAULT_PROGRAMS) ## reproduce pixman's faults on the installed version, as CSV
	@scripts/pixman-faults.sh $^
