/* OpenCV's warpAffine, warpPerspective and resize, on one thread, straight on our pixels. */
#include "algorithms/peers/modules/module.h"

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

const char *const filters[] = {"cubic",           "nearest",     "linear",        "lanczos4",
                               "area-linear",     "area-cubic",  "resize-linear", "resize-cubic",
                               "resize-lanczos4", "resize-area", nullptr};

enum route { WARP, SHRINK_AND_WARP, RESIZE };

/* For each filter. The radius is that of its resize. */
const struct {
    route way;
    int interpolation;
    double radius;
} methods[] = {{WARP, cv::INTER_CUBIC, 0},
               {WARP, cv::INTER_NEAREST, 0},
               {WARP, cv::INTER_LINEAR, 0},
               {WARP, cv::INTER_LANCZOS4, 0},
               {SHRINK_AND_WARP, cv::INTER_LINEAR, 0},
               {SHRINK_AND_WARP, cv::INTER_CUBIC, 0},
               {RESIZE, cv::INTER_LINEAR, 1},
               {RESIZE, cv::INTER_CUBIC, 2},
               {RESIZE, cv::INTER_LANCZOS4, 4},
               {RESIZE, cv::INTER_AREA, 1}};

const int borders[] = {cv::BORDER_CONSTANT, cv::BORDER_REPLICATE, cv::BORDER_WRAP,
                       cv::BORDER_REFLECT};

/* Exceptions must not pass through the C that calls the two functions below. */
thread_local warp_message last_error;

bool keep_error(const std::exception &error)
{
    warp_say(&last_error, "%.*s", static_cast<int>(std::strcspn(error.what(), "\n")), error.what());
    return false;
}

bool is_in_range(const warp_request *request)
{
    if (std::max({request->source_width, request->source_height, request->width, request->height}) >
        largest_side)
        return false;
    if (!warp_is_affine(&request->matrix))
        return true;
    warp_box read = peer_source_bounds(&request->matrix, {0, 0, request->width, request->height});
    return std::max({-read.left, -read.top, read.right, read.bottom}) <=
           (warp_edge_wraps(request->edge) ? largest_side : largest_affine_coordinate);
}

warp_status supports(const warp_request *request, warp_message *why_not)
{
    warp_status status = peer_check_options(request, filters, PEER_ARGB32 | PEER_FLOAT, why_not);
    if (status != WARP_OK)
        return status;
    const auto &method = methods[warp_name_index(request->filter, filters)];
    peer_window across, down;
    if (method.way == RESIZE)
        return peer_find_windows(request, method.radius, &across, &down, why_not);
    if (method.way == SHRINK_AND_WARP)
        status = peer_check_affine(request, why_not);
    if (status == WARP_OK && !is_in_range(request))
        return warp_fail(why_not, WARP_UNSUPPORTED,
                         "beyond 16-bit range: a side or a source coordinate is too large");
    return status;
}

cv::Mat wrap(const warp_image *image)
{
    switch (image->format) {
    case WARP_ARGB32:
    case WARP_XRGB32:
        return {image->height, image->width, CV_8UC4, image->pixels};
    case WARP_RGBA_FLOAT:
        return {image->height, image->width, CV_32FC4, image->pixels};
    }
    return {};
}

bool resize(const peer_resize_job *job)
{
    const auto &method = methods[job->filter];
    try {
        cv::Mat result = wrap(&job->to);
        cv::resize(wrap(&job->from), result, result.size(), 0, 0,
                   method.way == RESIZE ? method.interpolation : cv::INTER_AREA);
        return true;
    } catch (const std::exception &error) {
        return keep_error(error);
    }
}

/* OpenCV has pixel centres at whole numbers. */
warp_matrix by_pixel_index(const warp_matrix *matrix)
{
    warp_matrix to_centre = warp_translation(0.5, 0.5), to_index = warp_translation(-0.5, -0.5);
    warp_matrix from_index = warp_multiply(matrix, &to_centre);
    return warp_multiply(&to_index, &from_index);
}

bool warp(const warp_request *request, int filter, bool nearest, const warp_image *source,
          const warp_image *destination)
{
    warp_matrix m = by_pixel_index(&request->matrix);
    int flags =
        (nearest ? cv::INTER_NEAREST : methods[filter].interpolation) | cv::WARP_INVERSE_MAP;
    try {
        cv::Mat from = wrap(source), to = wrap(destination);
        if (warp_is_affine(&m))
            cv::warpAffine(from, to, cv::Matx23d(m.A, m.C, m.X, m.B, m.D, m.Y), to.size(), flags,
                           borders[request->edge]);
        else
            cv::warpPerspective(from, to, cv::Matx33d(m.A, m.C, m.X, m.B, m.D, m.Y, m.E, m.F, m.W),
                                to.size(), flags, borders[request->edge]);
        return true;
    } catch (const std::exception &error) {
        return keep_error(error);
    }
}

bool draw(const peer_plan *plan, const warp_image *source, const warp_image *destination)
{
    const warp_request *request = &plan->request;
    const peer_resizer resizer = {resize, plan->filter, methods[plan->filter].radius, false};
    switch (methods[plan->filter].way) {
    case WARP:
        return warp(request, plan->filter, false, source, destination);
    case SHRINK_AND_WARP:
        return peer_shrink_and_warp(&resizer, warp, request, source, destination);
    case RESIZE:
        return peer_resize_request(&resizer, request, source, destination);
    }
    return false;
}

const char *version()
{
    static const cv::String text = cv::getVersionString();
    return text.c_str();
}

warp_status create_plan(const warp_request *request, void **state, warp_message *message)
{
    const auto &method = methods[warp_name_index(request->filter, filters)];
    if (method.way == SHRINK_AND_WARP)
        peer_warn_of_second_resampling(request, method.radius, message);
    return peer_create_plan(request, state, message);
}

const warp_algorithm algorithm = {
    .interface_version = WARP_INTERFACE_VERSION,
    .name = "opencv",
    .summary = "OpenCV's warps and resize; only the filters with area in their name antialias",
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
    untimed_begin();
    cv::setNumThreads(0);
    warp_say(&last_error, "out of memory");
    untimed_end();
    if (draw(static_cast<const peer_plan *>(state), source, destination))
        return WARP_OK;
    return warp_fail(message, WARP_FAILED, "OpenCV: %s", last_error.text);
}

peer warp_peer = {PEER_INTERFACE_VERSION, &algorithm, version, nullptr};
