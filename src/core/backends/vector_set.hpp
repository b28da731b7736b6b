// What the vector instruction sets share. Each adds the operations described in scalar.hpp, and two for
// transposes:
//   loadChunks(at)   a vector whose i-th 16 bytes come from the address at(i)
//   zip<Size>(a, b)  the lower halves of a's and b's 16-byte chunks, interleaved in pieces of Size bytes,
//                    and likewise the upper halves
#pragma once

#include <cstring>
#include <xsimd/xsimd.hpp>

#include "core/kernels/pack.hpp"

namespace extb {

template <class Arch>
struct VectorSet {
    template <class T>
    using Vector = xsimd::batch<T, Arch>;
    static constexpr int kWideVectors = 2;

    using Bytes = Vector<Byte>;
    using Shorts = Vector<std::int16_t>;
    using Ints = Vector<std::int32_t>;
    using Floats = Vector<float>;
    using BytePair = Pack<Bytes, 2>;
    using WideShorts = Pack<Shorts, 2>;
    using WideInts = Pack<Ints, 2>;
    using WideDoubles = Pack<Vector<double>, 2>;

    static EXTB_INLINE Floats mulAdd(Floats a, Floats b, Floats c) { return xsimd::fma(a, b, c); }
    static EXTB_INLINE Ints truncate(Floats value) { return xsimd::batch_cast<std::int32_t>(value); }
    static EXTB_INLINE Floats squareRoot(Floats value) { return xsimd::sqrt(value); }
    template <class Reals>
    static EXTB_INLINE Reals divide(Reals a, Reals b) {
        return a / b;
    }
    template <class Reals>
    static EXTB_INLINE Reals atMostOneUpTo(Reals value, Reals limit) {
        return xsimd::select(value <= limit, xsimd::min(value, Reals(typename Reals::value_type{1})), value);
    }
    template <class Reals>
    static EXTB_INLINE Reals ifPositive(Reals test, Reals then, Reals otherwise) {
        return xsimd::select(test > Reals(typename Reals::value_type{0}), then, otherwise);
    }

protected:
    /// Multiplies the sum of two bytes into their mean in fixed work.
    static constexpr char kHalfLevel = 1 << (kFixedFractionBits - 1);

    template <class Register>
    static EXTB_INLINE Register loadAs(const void* from) {
        Register result;
        std::memcpy(&result, from, sizeof result);
        return result;
    }

    template <class Register>
    static EXTB_INLINE void storeAs(void* to, Register value) {
        std::memcpy(to, &value, sizeof value);
    }
};

}  // namespace extb
