// Young and van Vliet's filter is y + k1 Dy + k2 D^2 y + k3 D^3 y = x, where D is the backward difference.
// Multiplied out, that is their three-term recursion, but its coefficients then cancel to about 1 / q^3, and
// the published, rounded ones fail for large q. So the differences themselves are the state here.
#include <cmath>

#include "opencv/rivals/separable.hpp"
#include "opencv2/extbinomial/rivals.hpp"

namespace cv::extbinomial {
namespace detail {
namespace {

class Recursion {
public:
    explicit Recursion(double sigma) {
        const double q = sigma >= 2.5 ? 0.98711 * sigma - 0.96330
                                      : std::max(0.0, 3.97156 - 4.14554 * std::sqrt(1 - 0.26891 * sigma));
        const double k1 = 2.44413 / 1.57825 * q;
        const double k2 = 1.4281 / 1.57825 * q * q;
        const double k3 = 0.422205 / 1.57825 * q * q * q;
        const double sum = 1 + k1 + k2 + k3;
        ofError_ = 1 / sum;
        ofFirst_ = (1 + k1) / sum;
        ofSecond_ = (1 + k1 + k2) / sum;
    }

    void operator()(std::vector<Bundle>& line, Index /*first*/) const {
        sweep(line.begin(), line.end());
        sweep(line.rbegin(), line.rend());
    }

private:
    template <class Iterator>
    void sweep(Iterator sample, Iterator end) const {
        Bundle value = *sample;
        Bundle first{};
        Bundle second{};
        for (; sample != end; ++sample) {
            for (std::size_t l = 0; l < value.size(); ++l) {
                second[l] +=
                    ofError_ * ((*sample)[l] - value[l]) - ofFirst_ * first[l] - ofSecond_ * second[l];
                first[l] += second[l];
                value[l] += first[l];
            }
            *sample = value;
        }
    }

    double ofError_;
    double ofFirst_;
    double ofSecond_;
};

}  // namespace
}  // namespace detail

void recursiveBlur(InputArray src, OutputArray dst, double sigma, int borderType) {
    detail::filterSeparably(src, dst, sigma, borderType, [sigma] {
        // The response falls by e about every 0.9 sigma, so a line's start is forgotten to 1e-4 after this.
        const auto margin = static_cast<extb::Index>(8 * sigma) + 2;
        return detail::LineFilter{margin, detail::Recursion(sigma)};
    });
}

}  // namespace cv::extbinomial
