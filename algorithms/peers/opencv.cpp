/* OpenCV's warpAffine and warpPerspective, on one thread, straight on our pixels. */
#include "algorithms/peers/module.h"

#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <cstring>

namespace
{

/* OpenCV keeps source coordinates in shorts, and an affine warp's in 22.10 fixed point before. */
constexpr double largest_side = 32766;
constexpr double largest_affine_coordinate = 1e6;

const char *const filters[] = {"cubic",         "nearest",      "linear",
                               "lanczos4",      "area-linear",  "area-cubic",
                               "resize-linear", "resize-cubic", nullptr};
const int interpolations[] = {cv::INTER_CUBIC,    cv::INTER_NEAREST, cv::INTER_LINEAR,
                              cv::INTER_LANCZOS4, cv::INTER_LINEAR,  cv::INTER_CUBIC,
                              cv::INTER_LINEAR,   cv::INTER_CUBIC};
const int borders[] = {cv::BORDER_CONSTANT, cv::BORDER_REPLICATE, cv::BORDER_WRAP,
                       cv::BORDER_REFLECT};

bool shrinks_first(const char *filter)
{
    return std::strncmp(filter, "area-", std::strlen("area-")) == 0;
}

bool only_resizes(const char *filter)
{
    return std::strncmp(filter, "resize-", std::strlen("resize-")) == 0;
}

/* cv::resize maps corner to corner, and pads. With edge `none` its border is therefore opaque. */
bool is_plain_resize(const warp_request *request)
{
    const double slack = 0.02; /* source pixels */
    const warp_matrix &m = request->matrix;
    return (request->edge == WARP_EDGE_PAD || request->edge == WARP_EDGE_NONE) &&
           warp_is_affine(&m) && m.B == 0 && m.C == 0 &&
           std::max({std::abs(m.X), std::abs(m.Y),
                     std::abs(m.A * request->width - request->source_width),
                     std::abs(m.D * request->height - request->source_height)}) < slack;
}

bool is_in_range(const warp_request *request)
{
    if (std::max({request->source_width, request->source_height, request->width, request->height}) >
        largest_side)
        return false;
    if (!warp_is_affine(&request->matrix))
        return true;
    warp_point min, max;
    cover_source_bounds(&request->matrix, {0, 0, request->width, request->height}, &min, &max);
    return std::max({-min.x, -min.y, max.x, max.y}) <=
           (peer_period(request->edge, 1) > 0 ? largest_side : largest_affine_coordinate);
}

warp_status supports(const warp_request *request, warp_message *why_not)
{
    warp_status status = peer_check_options(request, filters, why_not);
    if (status == WARP_OK && shrinks_first(request->filter))
        status = peer_refuse_perspective(request, why_not);
    if (status == WARP_OK && only_resizes(request->filter) && !is_plain_resize(request))
        return warp_fail(why_not, WARP_UNSUPPORTED,
                         "not a resize: the whole source must fill the canvas");
    if (status == WARP_OK && !is_in_range(request))
        return warp_fail(why_not, WARP_UNSUPPORTED,
                         "beyond 16-bit range: a side or a source coordinate is too large");
    return status;
}

cv::Mat wrap(const warp_image *image)
{
    return {image->height, image->width, image->format == WARP_ARGB32 ? CV_8UC4 : CV_32FC4,
            image->pixels};
}

/* Exceptions must not pass through the C that calls this. */
bool resize(const warp_image *from, const warp_image *to)
{
    try {
        cv::Mat small = wrap(to);
        cv::resize(wrap(from), small, small.size(), 0, 0, cv::INTER_AREA);
        return true;
    } catch (const std::exception &) {
        return false;
    }
}

void draw(const warp_request &request, int interpolation, const cv::Mat &from, cv::Mat destination)
{
    warp_matrix m = peer_by_pixel_index(&request.matrix);
    int flags = interpolation | cv::WARP_INVERSE_MAP;
    if (warp_is_affine(&m))
        cv::warpAffine(from, destination, cv::Matx23d(m.A, m.C, m.X, m.B, m.D, m.Y),
                       destination.size(), flags, borders[request.edge]);
    else
        cv::warpPerspective(from, destination,
                            cv::Matx33d(m.A, m.C, m.X, m.B, m.D, m.Y, m.E, m.F, m.W),
                            destination.size(), flags, borders[request.edge]);
}

const char *version()
{
    static const cv::String text = cv::getVersionString();
    return text.c_str();
}

const warp_algorithm algorithm = {
    .interface_version = WARP_INTERFACE_VERSION,
    .name = "opencv",
    .summary = "OpenCV's warpAffine and warpPerspective; only the area- filters antialias",
    .filters = filters,
    .variant_keys = nullptr,
    .piece_width = 0,
    .piece_height = 0,
    .supports = supports,
    .plan = peer_create_plan,
    .run = peer_run,
    .destroy = std::free,
};

} // namespace

warp_status peer_draw(const void *state, const warp_image *source, const warp_image *destination,
                      warp_message *message)
{
    untimed_begin();
    cv::setNumThreads(0);
    untimed_end();
    const auto *plan = static_cast<const peer_plan *>(state);
    warp_request request = plan->request;
    warp_image shrunk = {};
    warp_status status = WARP_OK;
    if (shrinks_first(filters[plan->filter]) && !peer_shrink(resize, source, &request, &shrunk))
        status = warp_fail(message, WARP_FAILED, "OpenCV could not shrink the source");
    bool only_crop = shrunk.pixels && peer_moves_whole_pixels(&request.matrix);
    try {
        cv::Mat canvas = wrap(destination);
        if (only_resizes(filters[plan->filter]))
            cv::resize(wrap(source), canvas, canvas.size(), 0, 0, interpolations[plan->filter]);
        else if (status == WARP_OK)
            draw(request, only_crop ? cv::INTER_NEAREST : interpolations[plan->filter],
                 wrap(shrunk.pixels ? &shrunk : source), canvas);
    } catch (const std::exception &error) {
        status = warp_fail(message, WARP_FAILED, "OpenCV: %.*s",
                           static_cast<int>(std::strcspn(error.what(), "\n")), error.what());
    }
    warp_image_free(&shrunk);
    return status;
}

peer warp_peer = {PEER_INTERFACE_VERSION, &algorithm, version, nullptr, nullptr};
