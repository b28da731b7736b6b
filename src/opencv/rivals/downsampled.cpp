#include <cmath>

#include "core/plan/gaussian.hpp"
#include "opencv/rivals/separable.hpp"
#include "opencv2/extbinomial/rivals.hpp"

namespace cv::extbinomial {
namespace detail {
namespace {

void addScaled(Bundle& sum, const Bundle& value, double weight) {
    for (std::size_t l = 0; l < sum.size(); ++l) sum[l] += weight * value[l];
}

class Downsampler {
public:
    explicit Downsampler(double sigma)
        : factor_(std::max<Index>(static_cast<Index>(sigma / kCoarseSigma), 1)) {
        // The box and the bilinear enlargement blur too. At an even factor no pixel lies on the coarse grid.
        const auto squared = static_cast<double>(factor_ * factor_);
        const double spent = (squared - 1) / 12 + (factor_ % 2 == 0 ? squared + 0.5 : squared - 1) / 6;
        const double rest = std::sqrt((sigma * sigma - spent) / squared);
        kernel_ = extb::gaussianKernel({2 * static_cast<int>(std::ceil(4 * rest)) + 1, rest});
    }

    Index margin() const { return (2 - kernel_.first) * factor_; }

    void operator()(std::vector<Bundle>& line, Index first) const {
        // The coarse grid is anchored to the whole image, so that a submatrix matches its parent.
        const auto size = static_cast<Index>(line.size());
        const Index skipped = extb::floorModulo(-first, factor_);
        const Index count = (size - skipped) / factor_;
        const double share = 1 / static_cast<double>(factor_);

        std::vector<Bundle> shrunk(static_cast<std::size_t>(count));
        for (Index j = 0; j < count; ++j) {
            for (Index i = 0; i < factor_; ++i) addScaled(shrunk[j], line[skipped + j * factor_ + i], share);
        }
        std::vector<Bundle> blurred(shrunk.size());
        for (Index j = -kernel_.first; j < count + kernel_.first; ++j) {
            for (Index t = 0; t < kernel_.size(); ++t) {
                addScaled(blurred[j], shrunk[j + kernel_.first + t], kernel_.taps[t]);
            }
        }
        for (Index i = margin(); i < size - margin(); ++i) {
            const double position =
                (static_cast<double>(i - skipped) + 0.5) / static_cast<double>(factor_) - 0.5;
            const auto j = static_cast<Index>(position);
            const double fraction = position - static_cast<double>(j);
            line[i] = {};
            addScaled(line[i], blurred[j], 1 - fraction);
            addScaled(line[i], blurred[j + 1], fraction);
        }
    }

private:
    /// The least blur that is left for the small image; with less, its pixels would show.
    static constexpr double kCoarseSigma = 2.5;

    Index factor_;
    extb::Fir kernel_;
};

}  // namespace
}  // namespace detail

void downsampledBlur(InputArray src, OutputArray dst, double sigma, int borderType) {
    detail::filterSeparably(src, dst, sigma, borderType, [sigma] {
        const detail::Downsampler downsampler(sigma);
        return detail::LineFilter{downsampler.margin(), downsampler};
    });
}

}  // namespace cv::extbinomial
