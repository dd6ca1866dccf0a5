# The tests of the library as a guest in another program, which watch its allocations.
GUEST := tests/algorithms/guest
GUEST_SUPPORT := $(call objects_of,$(GUEST)/heap.c $(GUEST)/scenes.c)
WATCH_HEAP := $(foreach name,malloc calloc realloc aligned_alloc free pthread_create,-Wl,--wrap=$(name))

$(BUILD)/$(GUEST)/test_interruptions $(BUILD)/$(GUEST)/test_unloading: $(GUEST_SUPPORT)
$(BUILD)/$(GUEST)/test_interruptions: TEST_LIBS = $(LIBRARY) $(WATCH_HEAP)
$(BUILD)/$(GUEST)/test_unloading: TEST_LIBS = -rdynamic $(WATCH_HEAP)
$(BUILD)/$(GUEST)/test_unloading: | $(BUILD)/$(GUEST)/watched.so

$(BUILD)/$(GUEST)/watched.so: $(LIBRARY_OBJECTS)
	@mkdir -p $(@D)
	$(CC) -shared $(CFLAGS) $(LDFLAGS) $(WATCH_HEAP) $^ -lm -pthread -o $@

COMPANION_MEMORY := tests/pixman/test_companion_memory
$(BUILD)/obj/$(COMPANION_MEMORY).o: $(BUILD)/public/warpbench/warp.h
$(BUILD)/obj/$(COMPANION_MEMORY).o: OBJECT_CFLAGS = -I$(PUBLIC)
$(BUILD)/$(COMPANION_MEMORY): $(GUEST_SUPPORT) $(BUILD)/public/libwarpbench-pixman.a
$(BUILD)/$(COMPANION_MEMORY): TEST_LIBS = $(LIBRARY) $(WATCH_HEAP) \
    -Wl,--wrap=mmap,--wrap=pixman_image_create_bits,--wrap=pixman_image_create_bits_no_clear

# With the library alone, for another libc.
$(BUILD)/interruptions: $(GUEST)/test_interruptions.c $(GUEST)/heap.c $(GUEST)/scenes.c $(LIBRARY)
	$(CC) $(BASE_CFLAGS) $(CFLAGS) $(LDFLAGS) $(WATCH_HEAP) $^ -lm -o $@
