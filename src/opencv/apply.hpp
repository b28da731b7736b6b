#pragma once

#include "opencv/arrays.hpp"
#include "opencv/machine.hpp"

namespace cv::extbinomial::detail {

/// Has `operation` write an image of the source's size and type. Whatever may be refused comes before `dst`
/// is touched.
template <class Operation>
void applyTo(const Operation& operation, const InputImage& source, OutputArray dst) {
    const extb::Machine machine = openCvMachine();
    operation.apply(machine, source.view(), OutputImage(dst, source.size(), source.type()).view());
}

}  // namespace cv::extbinomial::detail
