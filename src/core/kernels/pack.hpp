// A few vectors handled as one value.
#pragma once

#include <type_traits>

#include "core/kernels/kernel_set.hpp"

#if defined(_MSC_VER) && !defined(__clang__)
#define EXTB_INLINE __forceinline
#define EXTB_INLINE_LAMBDA
#define EXTB_UNROLL
#else
#define EXTB_INLINE inline __attribute__((always_inline))
#define EXTB_INLINE_LAMBDA __attribute__((always_inline))
#define EXTB_UNROLL _Pragma("GCC unroll 16")
#endif

// Empty assembly, which the compiler cannot see through or move work across.
#ifdef __GNUC__
#define EXTB_FENCE_MEMORY() asm volatile("" ::: "memory")
#define EXTB_PIN_ADDRESS(address) asm("" : "+r"(address))
#ifdef __aarch64__
#define EXTB_PIN_VECTOR(vector) asm("" : "+w"(vector))
#else
#define EXTB_PIN_VECTOR(vector) asm("" : "+v"(vector))
#endif
#else
#define EXTB_FENCE_MEMORY() static_cast<void>(0)
#define EXTB_PIN_ADDRESS(address) static_cast<void>(address)
#define EXTB_PIN_VECTOR(vector) static_cast<void>(vector)
#endif

namespace extb {

/// The lanes that hold sums of bytes or of unsigned shorts.
template <class Sample>
using Twice = std::conditional_t<sizeof(Sample) == 1, std::int16_t, std::int32_t>;

template <class Vector, int Count>
struct Pack {
    using Scalar = typename Vector::value_type;
    static constexpr int kVectors = Count;
    static constexpr Index kVectorLanes = static_cast<Index>(Vector::size);
    static constexpr Index kLanes = Count * kVectorLanes;
    static constexpr Index kBytes = kLanes * static_cast<Index>(sizeof(Scalar));

    Vector part[Count];

    static EXTB_INLINE Pack all(Vector value) {
        Pack result;
        EXTB_UNROLL
        for (int i = 0; i < Count; ++i) result.part[i] = value;
        return result;
    }

    static EXTB_INLINE Pack zero() { return all(Vector(Scalar{0})); }

    static EXTB_INLINE Pack load(const void* from) {
        Pack result;
        EXTB_UNROLL
        for (int i = 0; i < Count; ++i) {
            result.part[i] = Vector::load_unaligned(static_cast<const Scalar*>(from) + i * kVectorLanes);
        }
        return result;
    }

    EXTB_INLINE void store(void* to) const {
        EXTB_UNROLL
        for (int i = 0; i < Count; ++i) part[i].store_unaligned(static_cast<Scalar*>(to) + i * kVectorLanes);
    }

    friend EXTB_INLINE Pack operator+(Pack a, const Pack& b) {
        EXTB_UNROLL
        for (int i = 0; i < Count; ++i) a.part[i] = a.part[i] + b.part[i];
        return a;
    }

    friend EXTB_INLINE Pack operator-(Pack a, const Pack& b) {
        EXTB_UNROLL
        for (int i = 0; i < Count; ++i) a.part[i] = a.part[i] - b.part[i];
        return a;
    }

    friend EXTB_INLINE Pack operator*(Pack a, const Pack& b) {
        EXTB_UNROLL
        for (int i = 0; i < Count; ++i) a.part[i] = a.part[i] * b.part[i];
        return a;
    }

    friend EXTB_INLINE Pack operator*(const Pack& a, Vector factor) { return a * all(factor); }

    EXTB_INLINE Pack clamped(Vector low, Vector high) const {
        Pack result;
        EXTB_UNROLL
        for (int i = 0; i < Count; ++i) result.part[i] = min(max(part[i], low), high);
        return result;
    }
};

}  // namespace extb
