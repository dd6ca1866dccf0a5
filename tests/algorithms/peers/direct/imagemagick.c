#include "tests/algorithms/peers/direct/direct.h"

#include <stdio.h>
#include <string.h>

#if __has_include(<MagickWand/MagickWand.h>)
#include <MagickWand/MagickWand.h>
#else
#include <wand/MagickWand.h>
#endif

/* The test's sources are opaque, so straight and premultiplied colour are the same. */
static MagickWand *open_source(const warp_image *source)
{
    if (!IsMagickWandInstantiated())
        MagickWandGenesis();
    MagickWand *wand = NewMagickWand();
    MagickConstituteImage(wand, (size_t)source->width, (size_t)source->height, "BGRA", CharPixel,
                          source->pixels);
    return wand;
}

static bool finish(MagickWand *wand, bool done, const warp_image *to)
{
    done = done && MagickExportImagePixels(wand, 0, 0, (size_t)to->width, (size_t)to->height,
                                           "BGRA", CharPixel, to->pixels);
    DestroyMagickWand(wand);
    return done;
}

/* As `-distort Perspective` with the four corners of the destination. */
bool direct_warp(const direct_call *call)
{
    const warp_matrix *m = call->inverse;
    double pairs[4][4];
    for (int i = 0; i < 4; i++) {
        double x = i & 1 ? call->destination->width : 0, y = i & 2 ? call->destination->height : 0;
        double w = m->E * x + m->F * y + m->W;
        memcpy(pairs[i],
               (double[]){(m->A * x + m->C * y + m->X) / w, (m->B * x + m->D * y + m->Y) / w, x, y},
               sizeof pairs[i]);
    }
    MagickWand *wand = open_source(call->source);
    char viewport[64];
    snprintf(viewport, sizeof viewport, "%dx%d+0+0", call->destination->width,
             call->destination->height);
    MagickSetImageArtifact(wand, "distort:viewport", viewport);
    GetImageFromMagickWand(wand)->filter =
        ParseCommandOption(MagickFilterOptions, MagickFalse,
                           strcmp(call->filter, "catmull-rom") == 0 ? "Catrom" : call->filter);
    return finish(wand, MagickDistortImage(wand, PerspectiveDistortion, 16, pairs[0], MagickFalse),
                  call->destination);
}

bool direct_resize(const direct_call *call)
{
    MagickWand *wand = open_source(call->source);
    size_t width = (size_t)call->destination->width, height = (size_t)call->destination->height;
#if MagickLibVersion >= 0x700
    bool done = MagickResizeImage(wand, width, height, LanczosFilter);
#else
    bool done = MagickResizeImage(wand, width, height, LanczosFilter, 1);
#endif
    return finish(wand, done, call->destination);
}
