#include "tests/algorithms/peers/direct/direct.h"

#include <QImage>
#include <QPainter>

#include <cstring>

static QImage view(const warp_image *image)
{
    return {static_cast<uchar *>(image->pixels), image->width, image->height,
            QImage::Format_ARGB32_Premultiplied};
}

bool direct_warp(const direct_call *call)
{
    const warp_matrix &f = *call->forward;
    QImage canvas = view(call->destination);
    canvas.fill(Qt::transparent);
    QPainter painter(&canvas);
    painter.setRenderHint(QPainter::SmoothPixmapTransform,
                          std::strcmp(call->filter, "nearest") != 0);
    painter.setTransform(QTransform(f.A, f.B, f.E, f.C, f.D, f.F, f.X, f.Y, f.W));
    painter.drawImage(0, 0, view(call->source));
    return painter.end();
}

bool direct_resize(const direct_call *call)
{
    const warp_image *to = call->destination;
    const QImage small =
        view(call->source)
            .scaled(to->width, to->height, Qt::IgnoreAspectRatio, Qt::SmoothTransformation);
    std::memcpy(to->pixels, small.bits(), static_cast<size_t>(to->stride) * to->height);
    return true;
}
