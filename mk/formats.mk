# TIFF, OpenEXR and WebP: modules that the command finds in formats/ beside itself. Each is built
# if its library is there, and never holds up the rest if it is not.
have_package = $(shell pkg-config --exists '$(1)' 2>/dev/null && echo yes)
FORMATS := $(if $(call have_package,libtiff-4 >= 4.5),tiff) \
    $(if $(and $(call have_package,OpenEXR >= 3),$(shell command -v $(firstword $(CXX)))),exr) \
    $(if $(call have_package,libwebpdemux),webp)
FORMAT_MODULES := $(FORMATS:%=$(BUILD)/formats/%.so)
FORMAT_FOLDER := datasets/files/modules
FORMAT_LIBS_tiff = $(shell pkg-config --libs libtiff-4)
FORMAT_LIBS_exr = $(shell pkg-config --libs OpenEXR) -lstdc++
FORMAT_LIBS_webp = $(shell pkg-config --libs libwebpdemux libwebp)
FORMAT_CFLAGS = $(foreach name,libtiff-4 OpenEXR libwebpdemux,$(call system_includes,$(name)))
format_objects = $(patsubst %,$(BUILD)/obj/%.o,$(basename $(wildcard $(FORMAT_FOLDER)/$(1)*.c*)))

$(BUILD)/obj/$(FORMAT_FOLDER)/%.o: OBJECT_CFLAGS = -fvisibility=hidden $(FORMAT_CFLAGS)
$(foreach name,$(FORMATS),$(eval $(BUILD)/formats/$(name).so: $(call format_objects,$(name))))
$(FORMAT_MODULES): $(BUILD)/formats/%.so: $(HARNESS) $(LIBRARY)
	@mkdir -p $(@D)
	$(CC) -shared $(CFLAGS) $(LDFLAGS) -Wl,--exclude-libs,ALL,--as-needed $(filter %.o,$^) \
	    $(HARNESS) $(LIBRARY) $(FORMAT_LIBS_$*) $(PACKAGE_LIBS) -o $@

$(COMMAND) run-tests: | $(FORMAT_MODULES)
run-tests: export WARPBENCH_FORMATS = $(abspath $(BUILD)/formats)

.PHONY: formats format-modules benchmark-files
format-modules: $(FORMAT_MODULES)
formats: ## install the libraries for TIFF, OpenEXR and WebP, and build the command with them
	@scripts/setup.sh build formats
	@$(MAKE) -s -j$(JOBS) all

benchmark-files: ## time a 24-megapixel rotation, file to file, against `vips rotate`
	@scripts/setup.sh build photos benchmark-files
	@$(MAKE) -s -j$(JOBS) all
	@python3 scripts/benchmark-files.py $(COMMAND)
