#pragma once

#include "core/backends/vector_set.hpp"

namespace extb::neon {

struct Set : VectorSet<xsimd::neon64, Set> {
    static constexpr int kRegisters = 32;
    /// Only then can one instruction load two vectors.
    static constexpr bool kMovesAddresses = true;

    /// Left alone, GCC would count an index instead, and add it to each address anew.
    template <class T>
    static EXTB_INLINE T* advanced(T* address, Index count) {
        address += count;
        EXTB_PIN_ADDRESS(address);
        return address;
    }

    static EXTB_INLINE Shorts splatPair(std::int32_t pair) {
        return vreinterpretq_s16_s32(vdupq_n_s32(pair));
    }
    static EXTB_INLINE Shorts mulRound(Shorts a, Shorts b) { return vqrdmulhq_s16(a, b); }
    static EXTB_INLINE Shorts average(Shorts a, Shorts b) { return vrhaddq_s16(a, b); }
    static EXTB_INLINE WideShorts meanOfBytes(const Byte* a, const Byte* b) {
        const uint8x16_t x = vld1q_u8(a);
        const uint8x16_t y = vld1q_u8(b);
        return {{vreinterpretq_s16_u16(
                     vshlq_n_u16(vaddl_u8(vget_low_u8(x), vget_low_u8(y)), kFixedFractionBits - 1)),
                 vreinterpretq_s16_u16(vshlq_n_u16(vaddl_high_u8(x, y), kFixedFractionBits - 1))}};
    }
    static EXTB_INLINE WideShorts toFixed(const Byte* from) {
        const uint8x16_t x = vld1q_u8(from);
        return {{vreinterpretq_s16_u16(vshll_n_u8(vget_low_u8(x), kFixedFractionBits)),
                 vreinterpretq_s16_u16(vshll_high_n_u8(x, kFixedFractionBits))}};
    }
    static EXTB_INLINE WideShorts weighBytes(const Byte* a, const Byte* b, Shorts weights) {
        const uint8x16_t x = vld1q_u8(a);
        const uint8x16_t y = vld1q_u8(b);
        const uint16x8_t weight = vshrq_n_u16(vreinterpretq_u16_s16(weights), 8);
        return {{vreinterpretq_s16_u16(vmulq_u16(vaddl_u8(vget_low_u8(x), vget_low_u8(y)), weight)),
                 vreinterpretq_s16_u16(vmulq_u16(vaddl_high_u8(x, y), weight))}};
    }
    static EXTB_INLINE WideShorts restoreOrder(WideShorts value) { return value; }

    static EXTB_INLINE Shorts widenToShort(const Byte* from) {
        return vreinterpretq_s16_u16(vmovl_u8(vld1_u8(from)));
    }
    static EXTB_INLINE Shorts widenAndMultiply(const Byte* from, int times) {
        return vreinterpretq_s16_u16(vmull_u8(vld1_u8(from), vdup_n_u8(static_cast<Byte>(times))));
    }
    static EXTB_INLINE Ints widen(const Byte* from) {
        const uint8x8_t bytes = vreinterpret_u8_u32(vdup_n_u32(loadAs<std::uint32_t>(from)));
        return vreinterpretq_s32_u32(vmovl_u16(vget_low_u16(vmovl_u8(bytes))));
    }
    static EXTB_INLINE Ints widen(const std::uint16_t* from) {
        return vreinterpretq_s32_u32(vmovl_u16(vld1_u16(from)));
    }
    static EXTB_INLINE Ints widen(const std::int16_t* from) { return vmovl_s16(vld1_s16(from)); }

    static EXTB_INLINE WideInts unpack(Shorts value) {
        return {{vmovl_s16(vget_low_s16(value)), vmovl_high_s16(value)}};
    }
    static EXTB_INLINE WideInts addWeighed(WideInts sums, Shorts a, Shorts b, Shorts weight) {
        const int16x4_t half = vget_low_s16(weight);
        return {{vmlal_s16(vmlal_s16(sums.part[0], vget_low_s16(a), half), vget_low_s16(b), half),
                 vmlal_high_s16(vmlal_high_s16(sums.part[1], a, weight), b, weight)}};
    }
    static EXTB_INLINE Shorts pack(WideInts value) {
        return vqmovn_high_s32(vqmovn_s32(value.part[0]), value.part[1]);
    }
    static EXTB_INLINE Shorts packUpperHalves(WideInts value) {
        return vuzp2q_s16(vreinterpretq_s16_s32(value.part[0]), vreinterpretq_s16_s32(value.part[1]));
    }

    static EXTB_INLINE WideShorts widenedSum(const Byte* a, const Byte* b) {
        const uint8x16_t x = vld1q_u8(a);
        const uint8x16_t y = vld1q_u8(b);
        return {{vreinterpretq_s16_u16(vaddl_u8(vget_low_u8(x), vget_low_u8(y))),
                 vreinterpretq_s16_u16(vaddl_high_u8(x, y))}};
    }
    static EXTB_INLINE WideInts widenedSum(const std::uint16_t* a, const std::uint16_t* b) {
        const uint16x8_t x = vld1q_u16(a);
        const uint16x8_t y = vld1q_u16(b);
        return {{vreinterpretq_s32_u32(vaddl_u16(vget_low_u16(x), vget_low_u16(y))),
                 vreinterpretq_s32_u32(vaddl_high_u16(x, y))}};
    }
    static EXTB_INLINE WideShorts multiple(const Byte* from, int factor) {
        const uint8x16_t x = vld1q_u8(from);
        const uint8x16_t times = vdupq_n_u8(static_cast<Byte>(factor));
        return {{vreinterpretq_s16_u16(vmull_u8(vget_low_u8(x), vget_low_u8(times))),
                 vreinterpretq_s16_u16(vmull_high_u8(x, times))}};
    }
    static EXTB_INLINE WideShorts addMultiple(WideShorts sums, const Byte* from, int factor) {
        const uint8x16_t x = vld1q_u8(from);
        const uint8x16_t times = vdupq_n_u8(static_cast<Byte>(factor));
        return {{vreinterpretq_s16_u16(
                     vmlal_u8(vreinterpretq_u16_s16(sums.part[0]), vget_low_u8(x), vget_low_u8(times))),
                 vreinterpretq_s16_u16(vmlal_high_u8(vreinterpretq_u16_s16(sums.part[1]), x, times))}};
    }
    static EXTB_INLINE WideInts addMultiple(WideInts sums, const std::uint16_t* from, int factor) {
        const uint16x8_t x = vld1q_u16(from);
        const uint16x8_t times = vdupq_n_u16(static_cast<std::uint16_t>(factor));
        return {{vreinterpretq_s32_u32(
                     vmlal_u16(vreinterpretq_u32_s32(sums.part[0]), vget_low_u16(x), vget_low_u16(times))),
                 vreinterpretq_s32_u32(vmlal_high_u16(vreinterpretq_u32_s32(sums.part[1]), x, times))}};
    }
    template <class Sums, class T>
    static EXTB_INLINE Sums addMultiples(Sums sums, const T* a, const T* b, int factor) {
        Sums times = Sums::all(Vector<Twice<T>>(static_cast<Twice<T>>(factor)));
        settle(times);  // or a constant would become a shift, which cannot also add
        return sums + widenedSum(a, b) * times.part[0];
    }
    static EXTB_INLINE Shorts halve(Shorts value) {
        return vreinterpretq_s16_u16(vshrq_n_u16(vreinterpretq_u16_s16(value), 1));
    }
    template <int Bits>
    static EXTB_INLINE void storeRounded(Byte* to, WideShorts sums) {
        vst1q_u8(to, vrshrn_high_n_u16(vrshrn_n_u16(vreinterpretq_u16_s16(sums.part[0]), Bits),
                                       vreinterpretq_u16_s16(sums.part[1]), Bits));
    }
    template <int Bits>
    static EXTB_INLINE void storeRounded(std::uint16_t* to, WideInts sums) {
        vst1q_u16(to, vrshrn_high_n_u32(vrshrn_n_u32(vreinterpretq_u32_s32(sums.part[0]), Bits),
                                        vreinterpretq_u32_s32(sums.part[1]), Bits));
    }

    static EXTB_INLINE void storeLevels(Byte* to, WideShorts value) {
        vst1q_u8(to, vqrshrun_high_n_s16(vqrshrun_n_s16(value.part[0], kFixedFractionBits), value.part[1],
                                         kFixedFractionBits));
    }
    static EXTB_INLINE void narrow(Byte* to, WideShorts value) {
        vst1q_u8(to, vqmovun_high_s16(vqmovun_s16(value.part[0]), value.part[1]));
    }
    static EXTB_INLINE void narrow(Byte* to, Ints value) {
        const uint16x4_t shorts = vqmovun_s32(value);
        storeAs(to, vget_lane_u32(vreinterpret_u32_u8(vqmovn_u16(vcombine_u16(shorts, shorts))), 0));
    }
    static EXTB_INLINE void narrow(std::uint16_t* to, Ints value) { vst1_u16(to, vqmovun_s32(value)); }
    static EXTB_INLINE void narrow(std::int16_t* to, Ints value) { vst1_s16(to, vqmovn_s32(value)); }

    static EXTB_INLINE Ints shiftCount(int bits) { return vdupq_n_s32(-bits); }
    static EXTB_INLINE Ints shiftRight(Ints value, Ints count) { return vshlq_s32(value, count); }

    // For these two xsimd 8 would only refine an estimate.
    static EXTB_INLINE Floats squareRoot(Floats value) { return vsqrtq_f32(value); }
    static EXTB_INLINE Floats divide(Floats a, Floats b) { return vdivq_f32(a, b); }
    using VectorSet::divide;

    static EXTB_INLINE Ints toInt(Floats value) { return vcvtnq_s32_f32(value); }
    static EXTB_INLINE Floats toFloat(Ints value) { return vcvtq_f32_s32(value); }
    static EXTB_INLINE Floats toFloat(WideDoubles value) {
        return vcvt_high_f32_f64(vcvt_f32_f64(value.part[0]), value.part[1]);
    }
    static EXTB_INLINE WideDoubles toDouble(Floats value) {
        return {{vcvt_f64_f32(vget_low_f32(value)), vcvt_high_f64_f32(value)}};
    }

    template <class At>
    static EXTB_INLINE Bytes loadChunks(const At& at) {
        return vld1q_u8(at(0));
    }
    template <Index Size>
    static EXTB_INLINE BytePair zip(Bytes a, Bytes b) {
        if constexpr (Size == 2) {
            const uint16x8x2_t zipped = vzipq_u16(vreinterpretq_u16_u8(a), vreinterpretq_u16_u8(b));
            return {{vreinterpretq_u8_u16(zipped.val[0]), vreinterpretq_u8_u16(zipped.val[1])}};
        }
        if constexpr (Size == 4) {
            const uint32x4x2_t zipped = vzipq_u32(vreinterpretq_u32_u8(a), vreinterpretq_u32_u8(b));
            return {{vreinterpretq_u8_u32(zipped.val[0]), vreinterpretq_u8_u32(zipped.val[1])}};
        }
        return {{vcombine_u8(vget_low_u8(a), vget_low_u8(b)), vcombine_u8(vget_high_u8(a), vget_high_u8(b))}};
    }
};

}  // namespace extb::neon
