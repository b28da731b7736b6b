// A few vectors handled as one value.
#pragma once

#include <type_traits>
#include <utility>

#include "core/kernels/kernel_set.hpp"

#if defined(_MSC_VER) && !defined(__clang__)
#define EXTB_INLINE __forceinline
#define EXTB_INLINE_LAMBDA
#define EXTB_NOINLINE __declspec(noinline)
#define EXTB_UNROLL
#else
#define EXTB_INLINE inline __attribute__((always_inline))
#define EXTB_INLINE_LAMBDA __attribute__((always_inline))
#define EXTB_NOINLINE __attribute__((noinline))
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

/// Clang 14 deduces no pack whose parameter names std::make_integer_sequence itself.
template <int Count>
struct PartsOf {
    using Numbers = std::make_integer_sequence<int, Count>;
};

template <class Vector, int Count, class Parts = typename PartsOf<Count>::Numbers>
struct Pack;

/// It has no loops. With them GCC would carry each value through memory until late, and take far longer.
template <class Vector, int Count, int... I>
struct Pack<Vector, Count, std::integer_sequence<int, I...>> {
    using Scalar = typename Vector::value_type;
    static constexpr int kVectors = Count;
    static constexpr Index kVectorLanes = static_cast<Index>(Vector::size);
    static constexpr Index kLanes = Count * kVectorLanes;
    static constexpr Index kBytes = kLanes * static_cast<Index>(sizeof(Scalar));

    Vector part[Count];

    /// Of `make(i)` for each part.
    template <class Make>
    static EXTB_INLINE Pack of(const Make& make) {
        return {{make(I)...}};
    }

    static EXTB_INLINE Pack all(Vector value) { return {{(static_cast<void>(I), value)...}}; }
    static EXTB_INLINE Pack zero() { return all(Vector(Scalar{0})); }

    static EXTB_INLINE Pack load(const void* from) {
        return {{Vector::load_unaligned(static_cast<const Scalar*>(from) + I * kVectorLanes)...}};
    }
    EXTB_INLINE void store(void* to) const {
        (part[I].store_unaligned(static_cast<Scalar*>(to) + I * kVectorLanes), ...);
    }

    friend EXTB_INLINE Pack operator+(const Pack& a, const Pack& b) { return {{(a.part[I] + b.part[I])...}}; }
    friend EXTB_INLINE Pack operator-(const Pack& a, const Pack& b) { return {{(a.part[I] - b.part[I])...}}; }
    friend EXTB_INLINE Pack operator*(const Pack& a, const Pack& b) { return {{(a.part[I] * b.part[I])...}}; }
    friend EXTB_INLINE Pack operator*(const Pack& a, Vector factor) { return {{(a.part[I] * factor)...}}; }

    EXTB_INLINE Pack clamped(Vector low, Vector high) const { return {{min(max(part[I], low), high)...}}; }
};

}  // namespace extb
