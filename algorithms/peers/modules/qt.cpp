/* Qt's raster engine: QPainter on QImages over our pixels, on the calling thread. It needs no
 * display and no application object. */
#include "algorithms/peers/modules/module.h"

#include <QCoreApplication>
#include <QImage>
#include <QPainter>

#include <algorithm>
#include <clocale>
#include <cstdlib>
#include <mutex>
#include <string>

namespace
{

/* The raster engine has 16-bit device coordinates, and steps through the source in 16.16. */
constexpr int max_side = 32767;

/* Qt pads a picture up to its outline, and draws nothing beyond. So it gets a copy with our edge
 * mode written out, a little farther than bilinear reaches. */
constexpr warp_point reach = {2, 2};

enum { BILINEAR, NEAREST, SCALED };
const char *const filters[] = {"bilinear", "nearest", "scaled", nullptr};

/* Qt hands large fills and scales to a pool of threads, unless an application has come and gone. */
void stay_on_one_thread()
{
    const std::string locale = std::setlocale(LC_ALL, nullptr);
    int count = 1;
    char name[] = "warpbench", *arguments[] = {name, nullptr};
    /* The application takes the user's locale, and complains if that is not UTF-8. */
    QtMessageHandler handler =
        qInstallMessageHandler([](QtMsgType, const QMessageLogContext &, const QString &) {});
    {
        const QCoreApplication application(count, arguments);
    }
    qInstallMessageHandler(handler);
    std::setlocale(LC_ALL, locale.c_str());
}

/* A texture brush repeats by itself; for reflect it gets the source with its mirror images. */
bool choose_window(const warp_request *request, warp_span *columns, warp_span *rows)
{
    if (!warp_edge_wraps(request->edge))
        return peer_source_window(request, reach, columns, rows);
    *columns = {0, static_cast<int64_t>(peer_period(request->edge, request->source_width))};
    *rows = {0, static_cast<int64_t>(peer_period(request->edge, request->source_height))};
    return peer_can_write_out(request, peer_length(*columns), peer_length(*rows));
}

warp_status supports(const warp_request *request, warp_message *why_not)
{
    warp_status status = peer_check_options(request, filters, PEER_ARGB32 | PEER_FLOAT, why_not);
    if (status == WARP_OK && warp_name_index(request->filter, filters) == SCALED)
        status = peer_check_affine(request, why_not);
    if (status != WARP_OK)
        return status;
    warp_span columns, rows;
    untimed_begin();
    bool fits = choose_window(request, &columns, &rows);
    untimed_end();
    if (!fits)
        return peer_refuse_large_copy(why_not);
    if (std::max({peer_length(columns), peer_length(rows), request->width, request->height}) >
        max_side)
        return warp_fail(why_not, WARP_UNSUPPORTED, "beyond 16-bit range: a side over %d",
                         max_side);
    return WARP_OK;
}

QImage::Format format_of(const warp_image *image)
{
    switch (image->format) {
    case WARP_ARGB32:
    case WARP_XRGB32:
        return QImage::Format_ARGB32_Premultiplied;
    case WARP_RGBA_FLOAT:
        return QImage::Format_RGBA32FPx4_Premultiplied;
    }
    return QImage::Format_Invalid;
}

QImage wrap(const warp_image *image)
{
    return {static_cast<uchar *>(image->pixels), image->width, image->height, image->stride,
            format_of(image)};
}

bool resize(const peer_resize_job *job)
{
    QImage scaled =
        wrap(&job->from)
            .scaled(job->width, job->height, Qt::IgnoreAspectRatio, Qt::SmoothTransformation);
    untimed_begin();
    scaled.convertTo(format_of(&job->to));
    bool done = scaled.size() == QSize(job->width, job->height);
    if (done) {
        warp_image result = {scaled.bits(), job->width, job->height, scaled.bytesPerLine(),
                             job->to.format};
        warp_image_convert(&result, &job->to);
    }
    untimed_end();
    return done;
}

/* From the window's coordinates to the destination's. */
QTransform forward_transform(const warp_matrix *matrix, warp_span columns, warp_span rows)
{
    warp_matrix to_window =
        warp_translation(-static_cast<double>(columns.from), -static_cast<double>(rows.from));
    warp_matrix f = warp_multiply(&to_window, matrix);
    warp_matrix_invert(&f, &f);
    if (warp_is_affine(matrix))
        return {f.A / f.W, f.B / f.W, f.C / f.W, f.D / f.W, f.X / f.W, f.Y / f.W};
    return {f.A, f.B, f.E, f.C, f.D, f.F, f.X, f.Y, f.W};
}

bool paint(const QTransform &transform, bool smooth, bool tiled, const QImage &picture,
           QImage canvas)
{
    QPainter painter(&canvas);
    painter.setCompositionMode(QPainter::CompositionMode_Source);
    painter.setRenderHint(QPainter::SmoothPixmapTransform, smooth);
    if (tiled) {
        QBrush brush(picture);
        brush.setTransform(transform);
        painter.fillRect(canvas.rect(), brush);
    } else {
        painter.setTransform(transform);
        painter.drawImage(QPointF(0, 0), picture);
    }
    return painter.end();
}

bool warp(const warp_request *request, int filter, bool nearest, const warp_image *source,
          const warp_image *destination)
{
    warp_span columns = {}, rows = {};
    warp_image window = {};
    cover drawn = {};
    untimed_begin();
    bool done = choose_window(request, &columns, &rows) &&
                peer_extend(source, request->edge, columns, rows, &window) &&
                cover_create(request, reach, &drawn, nullptr) == WARP_OK;
    QTransform transform = forward_transform(&request->matrix, columns, rows);
    /* Qt leaves alone what is outside the outline, even within the boxes that cover it. */
    warp_image_clear(destination);
    untimed_end();

    if (done && request->edge == WARP_EDGE_NONE)
        cover_clear_outside(&drawn, destination, 0, 0);
    done = done && paint(transform, !nearest && filter != NEAREST, warp_edge_wraps(request->edge),
                         wrap(&window), wrap(destination));

    untimed_begin();
    cover_free(&drawn);
    warp_image_free(&window);
    untimed_end();
    return done;
}

constexpr double scaled_radius = 1;

warp_status create_plan(const warp_request *request, void **state, warp_message *message)
{
    if (warp_name_index(request->filter, filters) == SCALED)
        peer_warn_of_second_resampling(request, scaled_radius, message);
    return peer_create_plan(request, state, message);
}

const warp_algorithm algorithm = {
    .interface_version = WARP_INTERFACE_VERSION,
    .name = "qt",
    .summary = "Qt's QPainter with a smooth transform; only scaled antialiases",
    .filters = filters,
    .variant_keys = nullptr,
    .piece_width = 0,
    .piece_height = 0,
    .supports = supports,
    .plan = create_plan,
    .run = peer_run,
    .destroy = std::free,
};

} // namespace

warp_status peer_draw(const void *state, const warp_image *source, const warp_image *destination,
                      warp_message *message)
{
    static std::once_flag once;
    untimed_begin();
    std::call_once(once, stay_on_one_thread);
    untimed_end();
    const auto *plan = static_cast<const peer_plan *>(state);
    const peer_resizer resizer = {resize, SCALED, scaled_radius, false};
    bool done = plan->filter == SCALED
                    ? peer_shrink_and_warp(&resizer, warp, &plan->request, source, destination)
                    : warp(&plan->request, plan->filter, false, source, destination);
    return done ? WARP_OK : warp_fail(message, WARP_FAILED, "Qt failed, or memory ran out");
}

peer warp_peer = {PEER_INTERFACE_VERSION, &algorithm, qVersion, nullptr};
