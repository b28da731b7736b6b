// The one-lane instruction set. It defines what each operation means; the vector sets must agree with it.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>
#include <type_traits>

#include "core/backends/architecture.hpp"
#include "core/kernels/pack.hpp"

namespace extb::scalar {

/// One number with the part of xsimd::batch's interface that the kernels use.
template <class T>
struct Single {
    using value_type = T;
    static constexpr std::size_t size = 1;  // NOLINT(readability-identifier-naming): xsimd's name

    /// Integer sums wrap, as a vector's do.
    using Roomy = std::conditional_t<std::is_integral_v<T>, std::int64_t, T>;
    T value;

    Single() = default;
    explicit EXTB_INLINE Single(T initial) : value(initial) {}

    // These copy through a variable, or GCC would keep a float that is summed in an integer register.
    // NOLINTNEXTLINE(readability-identifier-naming): xsimd's name
    static EXTB_INLINE Single load_unaligned(const void* from) {
        T loaded;
        std::memcpy(&loaded, from, sizeof(T));
        return Single(loaded);
    }
    // NOLINTNEXTLINE(readability-identifier-naming): xsimd's name
    EXTB_INLINE void store_unaligned(void* to) const {
        const T stored = value;
        std::memcpy(to, &stored, sizeof(T));
    }

    friend EXTB_INLINE Single operator+(Single a, Single b) {
        return Single(static_cast<T>(Roomy{a.value} + b.value));
    }
    friend EXTB_INLINE Single operator-(Single a, Single b) {
        return Single(static_cast<T>(Roomy{a.value} - b.value));
    }
    friend EXTB_INLINE Single operator*(Single a, Single b) {
        return Single(static_cast<T>(Roomy{a.value} * b.value));
    }
    friend EXTB_INLINE Single operator<<(Single a, int bits) {
        return Single(static_cast<T>(a.value << bits));
    }
    friend EXTB_INLINE Single min(Single a, Single b) { return a.value < b.value ? a : b; }
    friend EXTB_INLINE Single max(Single a, Single b) { return a.value > b.value ? a : b; }
    friend EXTB_INLINE Single floor(Single a) { return Single(std::floor(a.value)); }
};

struct Set {
    template <class T>
    using Vector = Single<T>;
    static constexpr int kWideVectors = 1;
    /// The registers that kernels may count on for their vectors.
    static constexpr int kRegisters = 16;
    /// Whether loops do better to move each row's address than to count one index for all.
    static constexpr bool kMovesAddresses = false;

    using Shorts = Single<std::int16_t>;
    using Ints = Single<std::int32_t>;
    using Floats = Single<float>;
    using WideShorts = Pack<Shorts, 1>;
    using WideInts = Pack<Ints, 1>;
    using WideDoubles = Pack<Single<double>, 1>;

    /// `address` moved on by `count`, for a loop that does so at each step.
    template <class T>
    static EXTB_INLINE T* advanced(T* address, Index count) {
        return address + count;
    }
    /// Keeps the compiler from putting off the additions that made `sum`, and holding their terms meanwhile.
    template <class Value>
    static EXTB_INLINE void settle(Value& /*sum*/) {}

    /// Repeats the two (equal) halves of `pair`.
    static EXTB_INLINE Shorts splatPair(std::int32_t pair) { return shorts(pair); }
    /// a * b / 2^15, halves rounded up.
    static EXTB_INLINE Shorts mulRound(Shorts a, Shorts b) {
        return shorts((a.value * b.value + 0x4000) >> 15);
    }
    /// The mean of two non-negative numbers, halves rounded up.
    static EXTB_INLINE Shorts average(Shorts a, Shorts b) { return shorts((a.value + b.value + 1) >> 1); }
    /// The exact mean in fixed work, in any lane order that `restoreOrder` undoes.
    static EXTB_INLINE WideShorts meanOfBytes(const Byte* a, const Byte* b) {
        return {{shorts((*a + *b) << (kFixedFractionBits - 1))}};
    }
    static EXTB_INLINE WideShorts toFixed(const Byte* from) { return meanOfBytes(from, from); }
    /// The sum of two bytes times a weight of up to kMaxIntegerWeight, which is in each byte of `weights`.
    /// The lane order is that of meanOfBytes.
    static EXTB_INLINE WideShorts weighBytes(const Byte* a, const Byte* b, Shorts weights) {
        return {{shorts((*a + *b) * (weights.value & 0xFF))}};
    }
    static EXTB_INLINE WideShorts restoreOrder(WideShorts value) { return value; }

    static EXTB_INLINE Shorts widenToShort(const Byte* from) { return shorts(*from); }
    /// `times` is at most 255.
    static EXTB_INLINE Shorts widenAndMultiply(const Byte* from, int times) { return shorts(*from * times); }
    template <class T>
    static EXTB_INLINE Ints widen(const T* from) {
        return Ints(*from);
    }

    /// To 32 bits, in any lane order that `pack` undoes.
    static EXTB_INLINE WideInts unpack(Shorts value) { return {{Ints(value.value)}}; }
    /// sums + (a + b) * weight, in the lane order of `unpack`. Every lane has the same weight.
    static EXTB_INLINE WideInts addWeighed(WideInts sums, Shorts a, Shorts b, Shorts weight) {
        return sums + WideInts{{Ints((a.value + b.value) * weight.value)}};
    }
    static EXTB_INLINE Shorts pack(WideInts value) {
        return shorts(std::clamp(value.part[0].value, -32768, 32767));
    }
    /// As `pack`, of each lane's upper 16 bits.
    static EXTB_INLINE Shorts packUpperHalves(WideInts value) { return shorts(value.part[0].value >> 16); }

    // Sums of bytes or unsigned shorts in twice their bits, in any lane order that `storeRounded` undoes.
    template <class T>
    static EXTB_INLINE auto widenedSum(const T* a, const T* b) {
        return Pack<Single<Twice<T>>, 1>{{Single<Twice<T>>(static_cast<Twice<T>>(*a + *b))}};
    }
    /// `times` is at most 255.
    static EXTB_INLINE WideShorts multiple(const Byte* from, int times) { return {{shorts(*from * times)}}; }
    /// `times` is even, and at most twice kMaxIntegerWeight.
    template <class Sums, class T>
    static EXTB_INLINE Sums addMultiple(Sums sums, const T* from, int times) {
        return sums + Sums::all(Single<Twice<T>>(static_cast<Twice<T>>(*from * times)));
    }
    /// `times` is at most kMaxIntegerWeight.
    template <class Sums, class T>
    static EXTB_INLINE Sums addMultiples(Sums sums, const T* a, const T* b, int times) {
        return addMultiple(addMultiple(sums, a, times), b, times);
    }
    /// As an unsigned number, rounded down.
    static EXTB_INLINE Shorts halve(Shorts value) {
        return shorts(static_cast<std::uint16_t>(value.value) / 2);
    }
    /// Divides by 2^Bits, halves rounded up. The sums count as unsigned, and the result must fit.
    template <int Bits, class T, class Sums>
    static EXTB_INLINE void storeRounded(T* to, Sums sums) {
        const auto sum = static_cast<std::make_unsigned_t<Twice<T>>>(sums.part[0].value);
        *to = static_cast<T>((sum + (1U << (Bits - 1))) >> Bits);
    }

    /// Narrowing stores saturate.
    static EXTB_INLINE void narrow(Byte* to, WideShorts value) { narrow(to, Ints(value.part[0].value)); }
    template <class T>
    static EXTB_INLINE void narrow(T* to, Ints value) {
        *to = static_cast<T>(std::clamp<std::int32_t>(value.value, std::numeric_limits<T>::min(),
                                                      std::numeric_limits<T>::max()));
    }
    static EXTB_INLINE void narrowFour(Byte* to, const Pack<Ints, 4>& values) {
        for (const Ints part : values.part) narrow(to++, part);
    }
    /// From fixed work, halves rounded up.
    static EXTB_INLINE void storeLevels(Byte* to, WideShorts value) {
        narrow(to, WideShorts{{mulRound(value.part[0], shorts(kFixedToLevels))}});
    }

    /// `shiftRight` is arithmetic, and takes its count in the form that `shiftCount` gives.
    static EXTB_INLINE Ints shiftCount(int bits) { return Ints(bits); }
    static EXTB_INLINE Ints shiftRight(Ints value, Ints count) { return Ints(value.value >> count.value); }

    /// a * b + c, fused or not. Here it is as in the narrowest vectors, which take over short rows.
    template <class Reals>
    static EXTB_INLINE Reals mulAdd(Reals a, Reals b, Reals c) {
#ifdef EXTB_ARM64
        return Reals(std::fma(a.value, b.value, c.value));
#else
        return a * b + c;
#endif
    }
    static EXTB_INLINE Floats squareRoot(Floats value) {
        return Floats(std::sqrt(value.value));
    }
    /// Correctly rounded, so that a flat image stays flat.
    template <class Reals>
    static EXTB_INLINE Reals divide(Reals a, Reals b) {
        return Reals(a.value / b.value);
    }
    /// 1 for a value from 1 to `limit`; any other, NaN too, as it is.
    template <class Reals>
    static EXTB_INLINE Reals atMostOneUpTo(Reals value, Reals limit) {
        return value.value > 1 && value.value <= limit.value ? Reals(1) : value;
    }
    /// NaN is not positive.
    template <class Reals>
    static EXTB_INLINE Reals ifPositive(Reals test, Reals then, Reals otherwise) {
        return test.value > 0 ? then : otherwise;
    }
    /// Rounds to the nearest integer, halves to even.
    static EXTB_INLINE Ints toInt(Floats value) {
        // Adding 1.5 * 2^52 pushes the fraction out of a double, without lrint's library call.
        constexpr double kRounder = 6755399441055744.0;
        return Ints(static_cast<std::int32_t>((static_cast<double>(value.value) + kRounder) - kRounder));
    }
    /// Rounds towards zero.
    static EXTB_INLINE Ints truncate(Floats value) {
        return Ints(static_cast<std::int32_t>(value.value));
    }
    static EXTB_INLINE Floats toFloat(Ints value) {
        return Floats(static_cast<float>(value.value));
    }
    static EXTB_INLINE Floats toFloat(WideDoubles value) {
        return Floats(static_cast<float>(value.part[0].value));
    }
    static EXTB_INLINE WideDoubles toDouble(Floats value) {
        return {{Single<double>(value.value)}};
    }

private:
    static EXTB_INLINE Shorts shorts(int value) {
        return Shorts(static_cast<std::int16_t>(value));
    }
};

}  // namespace extb::scalar
