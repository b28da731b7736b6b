#include "opencv2/extbinomial/masked.hpp"

#include "core/base/errors.hpp"
#include "core/run/functions.hpp"
#include "opencv/arrays.hpp"
#include "opencv/errors.hpp"
#include "opencv/machine.hpp"

namespace cv::extbinomial {

using namespace detail;

void maskedBlur(InputArray src, InputArray mask, OutputArray dst, double sigma, bool fill, double tolerance) {
    withOpenCvErrors([&] {
        const extb::MaskedBlur blur(sigma, fill, tolerance);
        const InputImage source = checkedSource(src, BORDER_ISOLATED);
        std::optional<InputImage> maskImage;
        std::optional<extb::ImageView> maskView;
        if (!mask.empty()) {
            checkImage("mask", mask);
            if (mask.type() != CV_8UC1) {
                extb::refuse("the type of mask", typeToString(mask.type()), "CV_8UC1",
                             extb::Fault::UnsupportedType);
            }
            maskView = maskImage.emplace(mask, BORDER_ISOLATED).view().image;
            extb::MaskedBlur::checkMaskSize(maskView->size, source.view().image.size);
        }
        const extb::Machine machine = openCvMachine();
        blur.apply(machine, source.view().image, maskView,
                   OutputImage(dst, source.size(), source.type()).view());
    });
}

}  // namespace cv::extbinomial
