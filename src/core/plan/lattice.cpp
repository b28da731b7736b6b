#include "core/plan/directional.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>

namespace extb {
namespace {

struct Direction {
    double cosine;
    double sine;
};

Direction directionOf(double degrees) {
    constexpr double kRadiansPerDegree = 0.017453292519943295;
    const double radians = std::remainder(degrees, 180) * kRadiansPerDegree;
    return {std::cos(radians), std::sin(radians)};
}

struct LatticeVector {
    Index x;
    Index y;
};

/// a' S b for the covariance S. Its entries are never formed, as a thin ellipse's width would cancel in them.
class Covariance {
public:
    Covariance(const Ellipse& ellipse, CoarseRows rows)
        : ellipse_(ellipse), direction_(directionOf(ellipse.angle)), rows_(rows) {}

    double between(LatticeVector a, LatticeVector b) const {
        return along(a) * along(b) + across(a) * across(b) - rows_.variance * down(a) * down(b);
    }

private:
    double down(LatticeVector v) const { return static_cast<double>(v.y) / rows_.factor; }
    double along(LatticeVector v) const {
        return ellipse_.sigmaAlong *
               (static_cast<double>(v.x) * direction_.cosine + down(v) * direction_.sine);
    }
    double across(LatticeVector v) const {
        return ellipse_.sigmaAcross *
               (down(v) * direction_.cosine - static_cast<double>(v.x) * direction_.sine);
    }

    Ellipse ellipse_;
    Direction direction_;
    CoarseRows rows_;
};

// Selling's reduction: three vectors of sum zero are changed until no two of them covary positively.
std::array<LatticeBlur, 3> reduced(const Covariance& covariance) {
    constexpr double kRounding = 1e-9;  // without it, a pair at right angles could flip for ever
    std::array<LatticeVector, 3> base{{{1, 0}, {0, 1}, {-1, -1}}};
    for (std::size_t i = 0, settled = 0; settled < 3; i = (i + 1) % 3) {
        LatticeVector& first = base[i];
        const LatticeVector second = base[(i + 1) % 3];
        ++settled;
        const double most = std::sqrt(covariance.between(first, first) * covariance.between(second, second));
        if (covariance.between(first, second) > kRounding * most) {
            base[(i + 2) % 3] = {first.x - second.x, first.y - second.y};
            first = {-first.x, -first.y};
            settled = 0;
        }
    }

    std::array<LatticeBlur, 3> blurs{};
    for (std::size_t i = 0; i < 3; ++i) {
        const LatticeVector third = base[(i + 2) % 3];
        blurs[i] = {-third.y, third.x, -covariance.between(base[i], base[(i + 1) % 3])};
    }
    return blurs;
}

}  // namespace

double Ellipse::sigmaOfColumn() const {
    const Direction direction = directionOf(angle);
    return sigmaAlong * sigmaAcross / std::hypot(sigmaAlong * direction.cosine, sigmaAcross * direction.sine);
}

double Ellipse::borderPixels(Extent size) const {
    constexpr double kSigmasOfKernel = 8;
    constexpr double kRowsOfKernel = 16;  // of those that a coarse grid leaves
    const Direction direction = directionOf(angle);
    const double width =
        kSigmasOfKernel * std::hypot(sigmaAlong * direction.cosine, sigmaAcross * direction.sine);
    const double height =
        kSigmasOfKernel * std::hypot(sigmaAlong * direction.sine, sigmaAcross * direction.cosine);
    const double rows = static_cast<double>(size.height) / std::max(sigmaOfColumn() / 2, 1.0) + kRowsOfKernel;
    return width * rows + height * static_cast<double>(size.width);
}

std::vector<LatticeBlur> latticeBlursOf(const Ellipse& ellipse, CoarseRows rows) {
    auto three = reduced(Covariance(ellipse, rows));
    std::sort(three.begin(), three.end(), [](LatticeBlur a, LatticeBlur b) {
        return std::tie(a.variance, a.columns, a.rows) > std::tie(b.variance, b.columns, b.rows);
    });
    const auto [p, q, faint] = three;
    std::vector<LatticeBlur> blurs(three.begin(), three.end());

    // A faint blur has three taps and is no Gaussian, which shows where the other two are narrow. Then both
    // diagonals of those two take over some of their variance, and none is faint.
    constexpr double kEnough = 1.0 / 3;      // three taps of this variance have a Gaussian's fourth moment
    constexpr double kMostKurtosis = 0.025;  // an error of 0.37 levels of 8 bits
    constexpr double kNegligibleShare = 1e-5;
    const double squaredStep = 1 / p.variance + 1 / q.variance;  // the faint one's, in sigmas of the two
    const double kurtosis = faint.variance * (1 - faint.variance / kEnough) * squaredStep * squaredStep;
    if (kurtosis > kMostKurtosis && q.variance > 4 * kEnough) {
        blurs[0].variance -= 2 * kEnough;
        blurs[1].variance -= 2 * kEnough;
        blurs[2].variance += kEnough;
        blurs.push_back({p.columns - q.columns, p.rows - q.rows, kEnough});
    } else if (faint.variance * squaredStep < kNegligibleShare) {
        blurs.pop_back();
    }
    for (LatticeBlur& blur : blurs) {
        if (blur.rows < 0) blur = {-blur.columns, -blur.rows, blur.variance};
    }
    return blurs;
}

}  // namespace extb
