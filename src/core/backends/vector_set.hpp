// What the vector instruction sets share. Each adds the other operations described in scalar.hpp, and two for
// transposes:
//   loadChunks(at)   a vector whose i-th 16 bytes come from the address at(i)
//   zip<Size>(a, b)  the lower halves of a's and b's 16-byte chunks, interleaved in pieces of Size bytes,
//                    and likewise the upper halves
// The sums of bytes here are x86's. They also need zip<1>, and packBytes(shorts), which is its saturating
// inverse.
#pragma once

#include <cstring>
#include <xsimd/xsimd.hpp>

#include "core/kernels/pack.hpp"

namespace extb {

/// `Set` is the set that derives from this. It hides what it has a better instruction for.
template <class Arch, class Set>
struct VectorSet {
    template <class T>
    using Vector = xsimd::batch<T, Arch>;
    static constexpr int kWideVectors = 2;
    static constexpr int kRegisters = 16;
    static constexpr bool kMovesAddresses = false;

    using Bytes = Vector<Byte>;
    using Shorts = Vector<std::int16_t>;
    using Ints = Vector<std::int32_t>;
    using Floats = Vector<float>;
    using BytePair = Pack<Bytes, 2>;
    using WideShorts = Pack<Shorts, 2>;
    using WideInts = Pack<Ints, 2>;
    using WideDoubles = Pack<Vector<double>, 2>;

    template <class T>
    static EXTB_INLINE T* advanced(T* address, Index count) {
        return address + count;
    }
    template <class Value>
    static EXTB_INLINE void settle(Value& sum) {
        EXTB_UNROLL
        for (auto& part : sum.part) EXTB_PIN_VECTOR(part.data);
    }

    static EXTB_INLINE WideShorts toFixed(const Byte* from) { return Set::meanOfBytes(from, from); }
    static EXTB_INLINE Shorts widenAndMultiply(const Byte* from, int times) {
        return Set::widenToShort(from) * Shorts(static_cast<std::int16_t>(times));
    }
    static EXTB_INLINE void storeLevels(Byte* to, WideShorts value) {
        EXTB_UNROLL
        for (Shorts& part : value.part) part = Set::mulRound(part, Shorts(kFixedToLevels));
        Set::narrow(to, value);
    }
    static EXTB_INLINE void narrowFour(Byte* to, const Pack<Ints, 4>& values) {
        if constexpr (Bytes::size == 16) {  // wider packs would mix the vectors' chunks
            Set::narrow(to, packPairs(values));
        } else {
            EXTB_UNROLL
            for (int i = 0; i < 4; ++i) Set::narrow(to + i * Ints::size, values.part[i]);
        }
    }
    static EXTB_INLINE Shorts packUpperHalves(WideInts value) {
        return Set::pack({{value.part[0] >> 16, value.part[1] >> 16}});
    }

    // Sums of bytes are in the lane order of weighBytes.
    static EXTB_INLINE WideShorts widenedSum(const Byte* a, const Byte* b) {
        return Set::weighBytes(a, b, inEachByte(1));
    }
    static EXTB_INLINE WideShorts multiple(const Byte* from, int times) {
        const BytePair lanes = Set::template zip<1>(Bytes::load_unaligned(from), Bytes(Byte{0}));
        return WideShorts{{lanes.part[0].data, lanes.part[1].data}} *
               Shorts(static_cast<std::int16_t>(times));
    }
    static EXTB_INLINE WideShorts addMultiple(WideShorts sums, const Byte* from, int times) {
        return addMultiples(sums, from, from, times / 2);
    }
    static EXTB_INLINE WideShorts addMultiples(WideShorts sums, const Byte* a, const Byte* b, int times) {
        return sums + Set::weighBytes(a, b, inEachByte(times));
    }
    static EXTB_INLINE Shorts halve(Shorts value) { return shiftInZeros(value, 1); }
    template <int Bits>
    static EXTB_INLINE void storeRounded(Byte* to, WideShorts sums) {
        EXTB_UNROLL
        for (Shorts& part : sums.part) {
            // Only with 8 bits after the point can a sum pass for a negative one.
            part = Bits < 8 ? Set::mulRound(part, Shorts(std::int16_t{kFixedWeightOne >> Bits}))
                            : shiftInZeros(part + Shorts(std::int16_t{1 << (Bits - 1)}), Bits);
        }
        Set::packBytes(sums).store_unaligned(to);
    }

    // Sums of shorts have the even samples in one vector and the odd ones in the other, which takes no
    // shuffle.
    static EXTB_INLINE WideInts widenedSum(const std::uint16_t* a, const std::uint16_t* b) {
        return evenAndOdd(a) + evenAndOdd(b);
    }
    static EXTB_INLINE WideInts addMultiple(WideInts sums, const std::uint16_t* from, int times) {
        return sums + evenAndOdd(from) * Ints(times);
    }
    static EXTB_INLINE WideInts addMultiples(WideInts sums, const std::uint16_t* a, const std::uint16_t* b,
                                             int times) {
        return sums + widenedSum(a, b) * Ints(times);
    }
    template <int Bits>
    static EXTB_INLINE void storeRounded(std::uint16_t* to, WideInts sums) {
        sums = sums + WideInts::all(Ints(1 << (Bits - 1)));
        const Ints both = (sums.part[0] >> Bits) | ((sums.part[1] << (16 - Bits)) & Ints(~0xFFFF));
        Vector<std::uint16_t>(both.data).store_unaligned(to);
    }

    template <class Reals>
    static EXTB_INLINE Reals mulAdd(Reals a, Reals b, Reals c) {
        return xsimd::fma(a, b, c);
    }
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

    static EXTB_INLINE WideShorts packPairs(const Pack<Ints, 4>& values) {
        return {
            {Set::pack({{values.part[0], values.part[1]}}), Set::pack({{values.part[2], values.part[3]}})}};
    }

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

private:
    template <class T>
    static EXTB_INLINE Vector<T> shiftInZeros(Vector<T> value, int bits) {
        return (Vector<std::make_unsigned_t<T>>(value.data) >> bits).data;
    }

    static EXTB_INLINE Shorts inEachByte(int value) {
        return Shorts(static_cast<std::int16_t>(value * 0x0101));
    }

    static EXTB_INLINE WideInts evenAndOdd(const std::uint16_t* from) {
        const Ints both = Vector<std::uint16_t>::load_unaligned(from).data;
        return {{both & Ints(0xFFFF), shiftInZeros(both, 16)}};
    }
};

}  // namespace extb
