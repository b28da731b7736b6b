#include "opencv2/extbinomial/edges.hpp"

#include "core/run/functions.hpp"
#include "opencv/arrays.hpp"
#include "opencv/errors.hpp"
#include "opencv/machine.hpp"

namespace cv::extbinomial {

using namespace detail;

namespace {

/// An output that the caller may leave out with cv::noArray().
class OptionalOutput {
public:
    OptionalOutput(OutputArray image, Size size, int channels) {
        if (image.needed()) image_.emplace(image, size, CV_32FC(channels));
    }

    std::optional<extb::ImageView> view() const {
        return image_ ? std::optional(image_->view()) : std::nullopt;
    }

private:
    std::optional<OutputImage> image_;
};

}  // namespace

void gradient(InputArray src, OutputArray dx, OutputArray dy, double sigma, int degree, int borderType,
              double tolerance) {
    withOpenCvErrors([&] {
        if (dx.needed() && dx.getObj() == dy.getObj()) {
            extb::refuse("dy", "the same array as dx", "two arrays");
        }
        const InputImage source = checkedSource(src, borderType);
        const extb::EdgeFinder finder(sigma, degree, borderType, tolerance);
        const extb::Machine machine = openCvMachine();
        const OptionalOutput slopeX(dx, source.size(), source.channels());
        const OptionalOutput slopeY(dy, source.size(), source.channels());
        finder.slopes(machine, source.view(), slopeX.view(), slopeY.view());
    });
}

void edgeMagnitude(InputArray src, OutputArray dst, double sigma, int degree, int borderType,
                   double tolerance) {
    withOpenCvErrors([&] {
        const InputImage source = checkedSource(src, borderType);
        const extb::EdgeFinder finder(sigma, degree, borderType, tolerance);
        const extb::Machine machine = openCvMachine();
        const OptionalOutput length(dst, source.size(), 1);
        if (const auto target = length.view()) finder.magnitude(machine, source.view(), *target);
    });
}

}  // namespace cv::extbinomial
