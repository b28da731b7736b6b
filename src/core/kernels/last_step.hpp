// A LastStep, from a row of real work to pixels.
#pragma once

#include "core/kernels/arithmetic.hpp"

namespace extb {

template <class Math, class Pixel>
void takeLastStep(const Byte* row, LastStep step, Byte* pixels, Index width) {
    using Work = typename Math::Work;
    using Vector = typename Math::Vector;
    using Unit = typename Math::Unit;
    // Adding this leaves no bits after the point.
    constexpr Work kRounder = Work{1.5} / std::numeric_limits<Work>::epsilon();
    const Vector ofSums(step.areWhole ? kRounder : Work{0});
    const Vector delta(static_cast<Work>(step.delta));
    const auto finish = [&](Vector value) EXTB_INLINE_LAMBDA {
        if constexpr (!Math::kIsFloat) value = value + ofSums - ofSums;
        value = value + delta;
        if constexpr (std::is_integral_v<Pixel>) {
            const Vector zero(Work{0});
            const Vector limit(Work{1 << 16});
            Vector below = zero;
            if constexpr (std::is_signed_v<Pixel>) {
                below = Math::Set::ifPositive(zero - value, max(value, zero - limit), zero);
            }
            value =
                Math::Set::ifPositive(value, min(value, limit), below) + Vector(kRounder) - Vector(kRounder);
        }
        return value;
    };
    forEachUnit<Unit>(0, width, [&](Index x) EXTB_INLINE_LAMBDA {
        const Unit sums = Unit::load(reinterpret_cast<const Work*>(row) + x);
        Math::store(reinterpret_cast<Pixel*>(pixels) + x,
                    Unit::of([&](int i) EXTB_INLINE_LAMBDA { return finish(sums.part[i]); }));
    });
}

}  // namespace extb
