/* Where the suites, the photographs and the modules are. */
#ifndef DATASETS_LOCATION_H
#define DATASETS_LOCATION_H

/* The path of datasets/NAME, installed beside the command or else in the checkout.
 * Free it; NULL if memory ran out. */
char *datasets_path(const char *name);

/* The path of a file that datasets/photos.csv names, in $WARPBENCH_PHOTOS if that is set. */
char *datasets_photo_path(const char *file);

/* The absolute path of NAME.so, to be freed; NULL if it has not been built. It is sought in the
 * folder that the environment variable names (empty: none), or else in `folder` by the command. */
char *installed_module_path(const char *variable, const char *folder, const char *name);

#endif
