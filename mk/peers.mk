# The optional peers: modules that the command finds in peers/ beside itself.
ALL_PEERS := opencv vips imagemagick qt libyuv zimg llvmpipe
PEERS := $(ALL_PEERS)
PEER_MODULES := $(ALL_PEERS:%=$(BUILD)/peers/%.so)
BUILT_PEERS := $(wildcard $(PEER_MODULES))
MODULE_OBJECTS := $(BUILD)/obj/algorithms/peers/modules

system_includes = $(patsubst -I%,-isystem %,$(shell pkg-config --cflags $(1) 2>/dev/null))
# Debian has opencv4.pc only in the package that pulls in all of OpenCV.
PEER_CFLAGS_opencv = $(or $(call system_includes,opencv4),-isystem /usr/include/opencv4)
PEER_CFLAGS_vips = $(call system_includes,vips)
PEER_CFLAGS_imagemagick = $(filter-out -fopenmp,$(call system_includes,MagickWand))
PEER_CFLAGS_qt = $(call system_includes,Qt6Gui)
PEER_CFLAGS_zimg = $(call system_includes,zimg)
PEER_LIBS_opencv = $(shell pkg-config --libs-only-L opencv4 2>/dev/null) \
    -lopencv_imgproc -lopencv_core -lstdc++
PEER_LIBS_vips = $(shell pkg-config --libs vips)
PEER_LIBS_imagemagick = $(shell pkg-config --libs MagickWand)
PEER_LIBS_qt = $(shell pkg-config --libs Qt6Gui) -lstdc++
PEER_LIBS_libyuv = -lyuv
PEER_LIBS_zimg = $(shell pkg-config --libs zimg)
PEER_LIBS_llvmpipe = $(shell pkg-config --libs egl glesv2)

$(BUILD)/obj/algorithms/peers/%.o: OBJECT_CFLAGS = -fvisibility=hidden \
    $(PEER_CFLAGS_$(basename $(@F)))
$(BUILD)/obj/%.o: %.cpp
	@mkdir -p $(@D)
	$(CXX) -std=c++20 -I. -fPIC -Wall -Wextra $(OBJECT_CFLAGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP \
	    -c $< -o $@

# A module gets the command's untimed functions as it is loaded.
PEER_SHARED := $(addprefix $(MODULE_OBJECTS)/,module.o untimed.o planes.o resize.o shrink.o) \
    $(call objects_of,$(filter-out %/untimed.c,$(wildcard algorithms/peers/*.c)))
$(BUILD)/peers/llvmpipe.so: $(MODULE_OBJECTS)/gl_context.o $(MODULE_OBJECTS)/gl_scene.o
$(PEER_MODULES): $(BUILD)/peers/%.so: $(MODULE_OBJECTS)/%.o $(PEER_SHARED) $(LIBRARY)
	@mkdir -p $(@D)
	$(CC) -shared $(CFLAGS) $(LDFLAGS) -Wl,-Bsymbolic $(filter %.o,$^) $(LIBRARY) $(PEER_LIBS_$*) \
	    -lm -pthread -o $@

# Once built, they are kept up to date.
$(COMMAND) run-tests: | $(BUILT_PEERS)

# What tests/algorithms/peers/test_direct_calls.c compares each peer with.
DIRECT := tests/algorithms/peers/direct
DIRECT_CALLS := $(patsubst %,$(BUILD)/$(DIRECT)/%,pixman.so cairo.so $(notdir $(BUILT_PEERS)))
PEER_LIBS_pixman = $(shell pkg-config --libs pixman-1)
PEER_LIBS_cairo = $(shell pkg-config --libs cairo)
$(BUILD)/obj/$(DIRECT)/%.o: OBJECT_CFLAGS = $(PEER_CFLAGS_$(basename $(@F)))
$(DIRECT_CALLS): $(BUILD)/%.so: $(BUILD)/obj/%.o
	@mkdir -p $(@D)
	$(CC) -shared $(CFLAGS) $(LDFLAGS) $< $(PEER_LIBS_$(*F)) -lm -o $@
$(BUILD)/tests/algorithms/peers/test_direct_calls: | $(DIRECT_CALLS)

.PHONY: peers
peers: ## install and build the optional peers, or as many as can be had (PEERS=... names some)
	@scripts/setup.sh build
	@MAKE='$(MAKE)' BUILD='$(BUILD)' JOBS='$(JOBS)' scripts/build-peers.sh $(PEERS)
