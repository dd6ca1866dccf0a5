# The optional peers: modules that the command finds in peers/ beside itself.
PEERS := opencv vips imagemagick
PEER_MODULES := $(PEERS:%=$(BUILD)/peers/%.so)
BUILT_PEERS := $(wildcard $(PEER_MODULES))
PEER_COMMON := $(call objects_of, \
    algorithms/peers/module.c algorithms/peers/common.c algorithms/peers/cover.c)

system_includes = $(patsubst -I%,-isystem %,$(shell pkg-config --cflags $(1) 2>/dev/null))
# Debian has opencv4.pc only in the package that pulls in all of OpenCV.
PEER_CFLAGS_opencv = $(or $(call system_includes,opencv4),-isystem /usr/include/opencv4)
PEER_CFLAGS_vips = $(call system_includes,vips)
PEER_CFLAGS_imagemagick = $(filter-out -fopenmp,$(call system_includes,MagickWand))
PEER_LIBS_opencv = $(shell pkg-config --libs-only-L opencv4 2>/dev/null) \
    -lopencv_imgproc -lopencv_core -lstdc++
PEER_LIBS_vips = $(shell pkg-config --libs vips)
PEER_LIBS_imagemagick = $(shell pkg-config --libs MagickWand)

$(BUILD)/obj/algorithms/peers/%.o: OBJECT_CFLAGS = -fvisibility=hidden \
    $(PEER_CFLAGS_$(basename $(@F)))
$(BUILD)/obj/algorithms/peers/opencv.o: algorithms/peers/opencv.cpp
	@mkdir -p $(@D)
	$(CXX) -std=c++20 -I. -fPIC -Wall -Wextra $(OBJECT_CFLAGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP \
	    -c $< -o $@

$(PEER_MODULES): $(BUILD)/peers/%.so: $(BUILD)/obj/algorithms/peers/%.o $(PEER_COMMON) $(LIBRARY)
	@mkdir -p $(@D)
	$(CC) -shared $(CFLAGS) $(LDFLAGS) -Wl,-Bsymbolic $^ $(PEER_LIBS_$*) -lm -pthread -o $@

# Once built, they are kept up to date.
$(COMMAND) run-tests: | $(BUILT_PEERS)

.PHONY: peers
peers: ## install OpenCV, libvips and ImageMagick, and build their adapters
	@scripts/setup.sh build peers
	@$(MAKE) -s -j$(JOBS) all $(PEER_MODULES)
	@echo "built $(PEERS); warpbench now includes them"
