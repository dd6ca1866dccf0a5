$(BUILD)/tests/pixman/spans: $(BUILD)/obj/tests/pixman/spans.o $(call objects_of,metrics/timing.c) $(LIBRARY)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(TEST_LIBS) $(PACKAGE_LIBS) -o $@
