/* A warp as textured polygons. */
#ifndef PEERS_MODULES_GL_SCENE_H
#define PEERS_MODULES_GL_SCENE_H

#include "algorithms/warp.h"

typedef struct gl_scene {
    const warp_request *request;
    const warp_image *texture; /* it has the source at its top left, and may be larger */
    bool has_mipmaps;
    float anisotropy;
    double reach; /* of the filter, in source pixels */
    double min_anisotropic_w;
} gl_scene;

gl_scene gl_scene_of(const warp_request *request, const warp_image *texture, bool has_mipmaps,
                     float anisotropy);

/* Draws from the bound texture, and waits until that is done. Empty pixels are left alone. */
void gl_scene_draw(const gl_scene *scene);

#endif
