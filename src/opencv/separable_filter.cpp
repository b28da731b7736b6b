#include "opencv/separable_filter.hpp"

#include "opencv/errors.hpp"
#include "opencv/machine.hpp"
#include "opencv2/extbinomial/separable.hpp"

namespace cv::extbinomial {

using namespace detail;

namespace {

std::vector<double> tapsOf(const char* name, InputArray kernel) {
    if (kernel.empty()) extb::SeparableFilter::checkShape(name, {}, 1);
    if (kernel.isMatVector() || kernel.isUMatVector() || kernel.dims() > 2) {
        extb::refuse(name, "a list of arrays, or has more than 2 dimensions",
                     "a vector: one row or one column");
    }
    const Mat given = kernel.getMat();
    extb::SeparableFilter::checkShape(name, {given.cols, given.rows}, given.channels());
    Mat taps;
    given.convertTo(taps, CV_64F);
    return {taps.ptr<double>(), taps.ptr<double>() + taps.total()};
}

extb::SeparableCall withKernels(extb::SeparableCall call, InputArray kernelX, InputArray kernelY) {
    call.kernelX = tapsOf("kernelX", kernelX);
    call.kernelY = tapsOf("kernelY", kernelY);
    return call;
}

}  // namespace

SeparableOperation::SeparableOperation(InputArray src, int ddepth, InputArray kernelX, InputArray kernelY,
                                       const extb::SeparableCall& call)
    : source_(checkedSource(src, call.borderType, Views::AlwaysReadParent)),
      // As in OpenCV, a type stands for its depth.
      depth_(ddepth < 0
                 ? source_.view().image.depth
                 : checkedDepth("ddepth", ddepth == CV_MAT_TYPE(ddepth) ? CV_MAT_DEPTH(ddepth) : ddepth)),
      filter_(withKernels(call, kernelX, kernelY), {source_.view().image.depth, depth_}) {}

void SeparableOperation::write(OutputArray dst) const {
    const extb::Machine machine = openCvMachine();
    const int type = CV_MAKETYPE(static_cast<int>(depth_), source_.channels());
    filter_.apply(machine, source_.view(), OutputImage(dst, source_.size(), type).view());
}

void sepFilter2D(InputArray src, OutputArray dst, int ddepth, InputArray kernelX, InputArray kernelY,
                 Point anchor, double delta, int borderType, double tolerance) {
    withOpenCvErrors([&] {
        SeparableOperation(src, ddepth, kernelX, kernelY,
                           {{}, {}, anchor.x, anchor.y, delta, borderType, tolerance})
            .write(dst);
    });
}

}  // namespace cv::extbinomial
