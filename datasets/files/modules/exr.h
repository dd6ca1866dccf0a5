/* OpenEXR, through its C++ library: the C one cannot decode DWAA or DWAB before version 3.2. */
#ifndef DATASETS_FILES_MODULES_EXR_H
#define DATASETS_FILES_MODULES_EXR_H

extern "C" {
#include "algorithms/core/image.h"
#include "algorithms/core/message.h"
#include "datasets/files/description.h"
#include "datasets/files/memory.h"
#include "datasets/files/module.h"
#include "datasets/files/samples.h"
}

/* Both may throw. */
warp_status exr_read(byte_file *file, picture *result, warp_message *message);
void exr_write(byte_file *file, const picture *source, file_layout *layout);

#endif
