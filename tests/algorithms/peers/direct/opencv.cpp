#include "tests/algorithms/peers/direct/direct.h"

#include <opencv2/imgproc.hpp>

#include <string>

namespace
{

cv::Mat view(const warp_image *image)
{
    return {image->height, image->width, CV_8UC4, image->pixels};
}

int interpolation(const std::string &filter)
{
    if (filter.find("area") != std::string::npos)
        return cv::INTER_AREA;
    return filter.ends_with("nearest")  ? cv::INTER_NEAREST
           : filter.ends_with("linear") ? cv::INTER_LINEAR
           : filter.ends_with("cubic")  ? cv::INTER_CUBIC
                                        : cv::INTER_LANCZOS4;
}

} // namespace

bool direct_warp(const direct_call *call)
{
    const warp_matrix &f = *call->forward;
    const cv::Matx33d half(1, 0, 0.5, 0, 1, 0.5, 0, 0, 1);
    cv::Matx33d m = half.inv() * cv::Matx33d(f.A, f.C, f.X, f.B, f.D, f.Y, f.E, f.F, f.W) * half;
    cv::Mat to = view(call->destination);
    if (f.E == 0 && f.F == 0)
        cv::warpAffine(view(call->source), to, m.get_minor<2, 3>(0, 0), to.size(),
                       interpolation(call->filter), cv::BORDER_REPLICATE);
    else
        cv::warpPerspective(view(call->source), to, m, to.size(), interpolation(call->filter),
                            cv::BORDER_REPLICATE);
    return true;
}

bool direct_resize(const direct_call *call)
{
    cv::Mat to = view(call->destination);
    cv::resize(view(call->source), to, to.size(), 0, 0, interpolation(call->filter));
    return true;
}
