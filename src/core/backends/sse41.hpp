#pragma once

#include "core/backends/vector_set.hpp"

namespace extb::sse41 {

struct Set : VectorSet<xsimd::sse4_1, Set> {
    static EXTB_INLINE Shorts splatPair(std::int32_t pair) { return _mm_set1_epi32(pair); }
    static EXTB_INLINE Shorts mulRound(Shorts a, Shorts b) { return _mm_mulhrs_epi16(a, b); }
    static EXTB_INLINE Shorts average(Shorts a, Shorts b) { return _mm_avg_epu16(a, b); }
    static EXTB_INLINE WideShorts meanOfBytes(const Byte* a, const Byte* b) {
        return weighBytes(a, b, _mm_set1_epi8(kHalfLevel));
    }
    static EXTB_INLINE WideShorts weighBytes(const Byte* a, const Byte* b, Shorts weights) {
        const auto x = loadAs<__m128i>(a);
        const auto y = loadAs<__m128i>(b);
        return {{_mm_maddubs_epi16(_mm_unpacklo_epi8(x, y), weights),
                 _mm_maddubs_epi16(_mm_unpackhi_epi8(x, y), weights)}};
    }
    static EXTB_INLINE Bytes packBytes(WideShorts value) {
        return _mm_packus_epi16(value.part[0], value.part[1]);
    }
    static EXTB_INLINE WideShorts restoreOrder(WideShorts value) { return value; }

    static EXTB_INLINE Shorts widenToShort(const Byte* from) { return _mm_cvtepu8_epi16(loadHalf(from)); }
    static EXTB_INLINE Ints widen(const Byte* from) {
        return _mm_cvtepu8_epi32(_mm_cvtsi32_si128(loadAs<int>(from)));
    }
    static EXTB_INLINE Ints widen(const std::uint16_t* from) { return _mm_cvtepu16_epi32(loadHalf(from)); }
    static EXTB_INLINE Ints widen(const std::int16_t* from) { return _mm_cvtepi16_epi32(loadHalf(from)); }

    static EXTB_INLINE WideInts unpack(Shorts value) {
        const Shorts sign = _mm_srai_epi16(value, 15);
        return {{_mm_unpacklo_epi16(value, sign), _mm_unpackhi_epi16(value, sign)}};
    }
    static EXTB_INLINE WideInts addWeighed(WideInts sums, Shorts a, Shorts b, Shorts weight) {
        return sums + WideInts{{_mm_madd_epi16(_mm_unpacklo_epi16(a, b), weight),
                                _mm_madd_epi16(_mm_unpackhi_epi16(a, b), weight)}};
    }
    static EXTB_INLINE Shorts pack(WideInts value) { return _mm_packs_epi32(value.part[0], value.part[1]); }

    static EXTB_INLINE void narrow(Byte* to, WideShorts value) { packBytes(value).store_unaligned(to); }
    static EXTB_INLINE void narrow(Byte* to, Ints value) {
        const __m128i shorts = _mm_packs_epi32(value, value);
        storeAs(to, _mm_cvtsi128_si32(_mm_packus_epi16(shorts, shorts)));
    }
    static EXTB_INLINE void narrow(std::uint16_t* to, Ints value) {
        storeHalf(to, _mm_packus_epi32(value, value));
    }
    static EXTB_INLINE void narrow(std::int16_t* to, Ints value) {
        storeHalf(to, _mm_packs_epi32(value, value));
    }

    static EXTB_INLINE Ints shiftCount(int bits) { return _mm_cvtsi32_si128(bits); }
    static EXTB_INLINE Ints shiftRight(Ints value, Ints count) { return _mm_sra_epi32(value, count); }

    static EXTB_INLINE Ints toInt(Floats value) { return _mm_cvtps_epi32(value); }
    static EXTB_INLINE Floats toFloat(Ints value) { return _mm_cvtepi32_ps(value); }
    static EXTB_INLINE Floats toFloat(WideDoubles value) {
        return _mm_movelh_ps(_mm_cvtpd_ps(value.part[0]), _mm_cvtpd_ps(value.part[1]));
    }
    static EXTB_INLINE WideDoubles toDouble(Floats value) {
        return {{_mm_cvtps_pd(value), _mm_cvtps_pd(_mm_movehl_ps(value, value))}};
    }

    template <class At>
    static EXTB_INLINE Bytes loadChunks(const At& at) {
        return loadAs<__m128i>(at(0));
    }
    template <Index Size>
    static EXTB_INLINE BytePair zip(Bytes a, Bytes b) {
        if constexpr (Size == 1) return {{_mm_unpacklo_epi8(a, b), _mm_unpackhi_epi8(a, b)}};
        if constexpr (Size == 2) return {{_mm_unpacklo_epi16(a, b), _mm_unpackhi_epi16(a, b)}};
        if constexpr (Size == 4) return {{_mm_unpacklo_epi32(a, b), _mm_unpackhi_epi32(a, b)}};
        return {{_mm_unpacklo_epi64(a, b), _mm_unpackhi_epi64(a, b)}};
    }

private:
    static EXTB_INLINE __m128i loadHalf(const void* from) {
        return _mm_set_epi64x(0, loadAs<long long>(from));
    }
    static EXTB_INLINE void storeHalf(void* to, __m128i value) { std::memcpy(to, &value, sizeof value / 2); }
};

}  // namespace extb::sse41
