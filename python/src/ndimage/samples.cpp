#include "ndimage/samples.hpp"

#include <array>
#include <cmath>
#include <complex>
#include <cstring>
#include <limits>

#include "core/backends/float_mode.hpp"

namespace extb::python {
namespace {

template <class Use>
void withReals(DenseSamples samples, const Use& use) {
    const FloatModeScope floatMode;
    samples.depth == Depth::F32 ? use(reinterpret_cast<float*>(samples.data))
                                : use(reinterpret_cast<double*>(samples.data));
}

template <class Real>
constexpr Real powerOfTwo(int exponent) {
    Real power = 1;
    for (int i = 0; i < exponent; ++i) power *= 2;
    return power;
}

template <class Real>
Real largestPart(Real value) {
    return std::abs(value);
}

template <class Real>
Real largestPart(std::complex<Real> value) {
    return std::max(std::abs(value.real()), std::abs(value.imag()));
}

/// std::hypot would do for real numbers, but takes several times as long as the blurs.
template <class Number>
Number lengthOf(Number a, Number b) {
    using Real = decltype(largestPart(a));
    constexpr int kExponents = std::numeric_limits<Real>::max_exponent;
    constexpr Real kLarge = powerOfTwo<Real>(kExponents * 2 / 5);
    constexpr Real kScale = powerOfTwo<Real>(kExponents * 3 / 5);
    const Real size = largestPart(a) + largestPart(b);
    const Real there = size > kLarge ? 1 / kScale : size < 1 / kLarge ? kScale : 1;
    const Real back = size > kLarge ? kScale : size < 1 / kLarge ? 1 / kScale : 1;
    a *= there;
    b *= there;
    return std::sqrt(a * a + b * b) * back;
}

template <class Number>
void takeLengthsOf(Number* total, const Byte* other, Index count) {
    if (other == nullptr) {
        std::transform(total, total + count, total, [](Number a) { return lengthOf(a, Number{}); });
    } else {
        std::transform(total, total + count, reinterpret_cast<const Number*>(other), total,
                       [](Number a, Number b) { return lengthOf(a, b); });
    }
}

/// `Real` holds every integer of `Whole`, with two bits to spare. There is no branch, so loops are
/// vectorised.
template <class Whole, class Real>
Whole roundedInLastBits(Real value) {
    // With this added, a number has no bits after the point, and its last ones are the integer. std::rint is
    // a call, unless the CPU is known to have it.
    constexpr Real kShift = 3 * powerOfTwo<Real>(std::numeric_limits<Real>::digits - 2);
    constexpr Real kLow = std::numeric_limits<Whole>::min();
    constexpr Real kHigh = std::numeric_limits<Whole>::max();
    value = std::isnan(value) ? 0 : value;
    value = std::min(std::max(value, kLow), kHigh) + kShift;
    std::conditional_t<sizeof(Real) == 4, std::uint32_t, std::uint64_t> bits = 0;
    std::memcpy(&bits, &value, sizeof bits);
    return static_cast<Whole>(std::is_same_v<Whole, bool> ? bits % 2 : bits);
}

template <class Whole, class Real>
Whole rounded(Real given) {
    using Limits = std::numeric_limits<Whole>;
    if constexpr (sizeof(Whole) < sizeof(Real)) {
        return roundedInLastBits<Whole>(given);
    } else if constexpr (sizeof(Whole) < sizeof(double)) {
        return roundedInLastBits<Whole, double>(given);
    } else {
        const double value = given;
        if (std::abs(value) < INT32_MAX && value >= static_cast<double>(Limits::min())) {
            return roundedInLastBits<std::int32_t>(value);
        }
        // The largest integer may round up to a double that is out of range.
        if (value >= static_cast<double>(Limits::max())) return Limits::max();
        if (value > static_cast<double>(Limits::min())) return static_cast<Whole>(std::rint(value));
        return std::isnan(value) ? Whole{} : Limits::min();
    }
}

/// Calls `use` with a zero of `type`, which is one of these or their unsigned twins.
template <class... Signed, class Use>
void withInteger(NumberType type, const Use& use) {
    const auto useIfSized = [&](auto zero) {
        if (type.bytes != sizeof zero) return;
        type.kind == 'i' ? use(zero) : use(std::make_unsigned_t<decltype(zero)>());
    };
    (useIfSized(Signed()), ...);
}

}  // namespace

void addSamples(DenseSamples total, const Byte* other) {
    withReals(total, [&](auto* sums) {
        const Index count = total.isComplex ? 2 * total.count : total.count;
        std::transform(sums, sums + count, reinterpret_cast<const std::decay_t<decltype(*sums)>*>(other),
                       sums, std::plus<>());
    });
}

void takeLengths(DenseSamples total, const Byte* other) {
    withReals(total, [&](auto* parts) {
        using Complex = std::complex<std::decay_t<decltype(*parts)>>;
        total.isComplex ? takeLengthsOf(reinterpret_cast<Complex*>(parts), other, total.count)
                        : takeLengthsOf(parts, other, total.count);
    });
}

void roundSamples(DenseSamples values, NumberType type, Byte* out) {
    withReals(values, [&](const auto* reals) {
        const auto roundTo = [reals, count = values.count, out](auto zero) {
            // By way of a copy, as the results may lie on the reals.
            constexpr Index kPiece = 256;
            std::array<decltype(zero), kPiece> wholes;
            for (Index first = 0; first < count; first += kPiece) {
                const Index some = std::min(kPiece, count - first);
                for (Index i = 0; i < some; ++i) wholes[i] = rounded<decltype(zero)>(reals[first + i]);
                std::memcpy(out + first * sizeof zero, wholes.data(), some * sizeof zero);
            }
        };
        if (type.kind == 'b') return roundTo(false);
        withInteger<std::int8_t, std::int16_t, std::int32_t, std::int64_t>(type, roundTo);
    });
}

}  // namespace extb::python
