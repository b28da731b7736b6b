#include "ipp.hpp"

#ifdef EXTBINOMIAL_HAS_IPP
#include <ipp.h>
#endif

namespace perf {

#ifdef EXTBINOMIAL_HAS_IPP

namespace {

template <class Sample, class Filter>
Contender ippContender(Filter filter, IppDataType dataType, cv::Size size, int channels, int ksize) {
    const IppiSize area{size.width, size.height};
    const auto taps = static_cast<Ipp32u>(ksize);
    int specBytes = 0;
    int bufferBytes = 0;
    CV_Assert(ippiFilterGaussianGetBufferSize(area, taps, dataType, channels, &specBytes, &bufferBytes) ==
              ippStsNoErr);
    const cv::Mat spec(1, specBytes, CV_8U);
    const cv::Mat buffer(1, bufferBytes, CV_8U);
    const auto specOf = [spec] { return reinterpret_cast<IppFilterGaussianSpec*>(spec.data); };
    const auto sigma = static_cast<Ipp32f>(0.15 * ksize + 0.35);
    CV_Assert(ippiFilterGaussianInit(area, taps, sigma, ippBorderMirror, dataType, channels, specOf(),
                                     buffer.data) == ippStsNoErr);
    return {"IPP", [=](const cv::Mat& src, cv::Mat& dst) {
                const Sample zeros[3] = {};
                CV_Assert(filter(src.ptr<Sample>(), static_cast<int>(src.step), dst.ptr<Sample>(),
                                 static_cast<int>(dst.step), area, ippBorderMirror, zeros, specOf(),
                                 buffer.data) == ippStsNoErr);
            }};
}

}  // namespace

std::optional<Contender> ippGaussian(cv::Size size, int type, int ksize) {
    switch (type) {
        case CV_8UC1:
            return ippContender<Ipp8u>(&ippiFilterGaussian_8u_C1R, ipp8u, size, 1, ksize);
        case CV_8UC3:
            return ippContender<Ipp8u>(&ippiFilterGaussian_8u_C3R, ipp8u, size, 3, ksize);
        case CV_16UC1:
            return ippContender<Ipp16u>(&ippiFilterGaussian_16u_C1R, ipp16u, size, 1, ksize);
        case CV_32FC1:
            return ippContender<Ipp32f>(&ippiFilterGaussian_32f_C1R, ipp32f, size, 1, ksize);
        case CV_32FC3:
            return ippContender<Ipp32f>(&ippiFilterGaussian_32f_C3R, ipp32f, size, 3, ksize);
        default:
            return std::nullopt;
    }
}

std::string ippVersion() {
    const IppLibraryVersion* version = ippcvGetLibVersion();
    return cv::format("%d.%d", version->major, version->minor);
}

#else

std::optional<Contender> ippGaussian(cv::Size /*size*/, int /*type*/, int /*ksize*/) {
    return std::nullopt;
}

std::string ippVersion() {
    return {};
}

#endif

}  // namespace perf
