#pragma once

#include <opencv2/core.hpp>

#include "core/run/functions.hpp"
#include "opencv/arrays.hpp"

namespace cv::extbinomial::detail {

/// A call of sepFilter2D by any name. It throws the core's errors, and the constructor all refusals.
class SeparableOperation {
public:
    /// `call` has the arguments that are plain numbers.
    SeparableOperation(InputArray src, int ddepth, InputArray kernelX, InputArray kernelY,
                       const extb::SeparableCall& call);

    void write(OutputArray dst) const;

private:
    InputImage source_;
    extb::Depth depth_;  ///< of the result
    extb::SeparableFilter filter_;
};

}  // namespace cv::extbinomial::detail
