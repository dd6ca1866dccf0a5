# The library and the command.
VERSION := 1.1.0
BUILD ?= build
CFLAGS ?= -O2 -g
JOBS ?= $(shell nproc 2>/dev/null || echo 2)

# The compiler names the binutils for its target, so a cross build needs only CC.
IS_CLANG := $(findstring clang,$(shell $(CC) --version 2>/dev/null))
tool_of_compiler = $(shell $(CC) $(CFLAGS) -print-prog-name=$(1))
ifeq ($(origin AR),default)
AR = $(call tool_of_compiler,ar)
endif

# No contraction into fused multiply-adds: every instruction set must give the same bytes.
BASE_CFLAGS := -std=c11 -D_GNU_SOURCE -I. -pthread -fPIC -ffp-contract=off -fno-math-errno \
    -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla
PACKAGES := pixman-1 cairo fftw3 libpng zlib libjpeg libexif inih
PACKAGE_CFLAGS := $(patsubst -I%,-isystem %,$(shell pkg-config --cflags $(PACKAGES) 2>/dev/null))
PACKAGE_LIBS := $(shell pkg-config --libs $(PACKAGES) 2>/dev/null) -lm -ldl -pthread

sources_in = $(sort $(shell find $(1) -name '*.c' 2>/dev/null))
objects_of = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))

LIBRARY_FOLDERS := core geometry filters kernels passes fullbuffer adaptive upright reference
LIBRARY_SOURCES := $(addprefix algorithms/,plan.c table.c rowbuffer.c direct.c) $(call sources_in,$(LIBRARY_FOLDERS:%=algorithms/%))
# pixman and cairo link into the command. The other peers are modules: see mk/peers.mk.
LINKED_PEER_SOURCES := $(filter-out algorithms/peers/modules/%,$(call sources_in,algorithms/peers))
HARNESS_SOURCES := $(LINKED_PEER_SOURCES) \
    $(filter-out harness/main.c datasets/files/modules/%,$(call sources_in,metrics datasets harness))
LIBRARY_OBJECTS := $(call objects_of,$(LIBRARY_SOURCES))
HARNESS_OBJECTS := $(call objects_of,$(HARNESS_SOURCES))
LIBRARY := $(BUILD)/libwarpbench.a
HARNESS := $(BUILD)/libharness.a
COMMAND := $(BUILD)/warpbench

.PHONY: all library
all: $(COMMAND) library ## build the command and the library
library: $(LIBRARY) ## build the library alone; it needs only a C compiler

$(LIBRARY_OBJECTS): OBJECT_CFLAGS = -fvisibility=hidden
$(LIBRARY_OBJECTS): PACKAGE_CFLAGS =
AVX2_CFLAGS := -mavx2
# With 32 registers, gcc's early scheduling pass gains the kernels up to 20%. clang has no such flags.
EARLY_SCHEDULING := $(if $(IS_CLANG),,-fschedule-insns -fsched-pressure)
AVX512_CFLAGS := $(addprefix -mavx512,f bw dq vl vbmi vnni)
ifneq ($(filter x86_64-%,$(shell $(CC) -dumpmachine)),)
$(BUILD)/obj/algorithms/kernels/avx2_%.o: ISA_CFLAGS = $(AVX2_CFLAGS)
$(BUILD)/obj/algorithms/kernels/avx512_%.o: ISA_CFLAGS = $(AVX512_CFLAGS) $(EARLY_SCHEDULING)
endif
$(BUILD)/obj/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(BASE_CFLAGS) $(PACKAGE_CFLAGS) $(OBJECT_CFLAGS) $(ISA_CFLAGS) \
	    $(CPPFLAGS) $(CFLAGS) -MMD -MP -c $< -o $@

$(LIBRARY): $(LIBRARY_OBJECTS)
$(HARNESS): $(HARNESS_OBJECTS)
$(LIBRARY) $(HARNESS):
	@rm -f $@
	$(AR) qcs $@ $^

$(COMMAND): $(BUILD)/obj/harness/main.o $(HARNESS) $(LIBRARY)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(PACKAGE_LIBS) -o $@

-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
