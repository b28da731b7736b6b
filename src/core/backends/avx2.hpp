#pragma once

#include "core/backends/vector_set.hpp"

namespace extb::avx2 {

struct Set : VectorSet<xsimd::fma3<xsimd::avx2>, Set> {
    static EXTB_INLINE Shorts splatPair(std::int32_t pair) { return _mm256_set1_epi32(pair); }
    static EXTB_INLINE Shorts mulRound(Shorts a, Shorts b) { return _mm256_mulhrs_epi16(a, b); }
    static EXTB_INLINE Shorts average(Shorts a, Shorts b) { return _mm256_avg_epu16(a, b); }
    static EXTB_INLINE WideShorts meanOfBytes(const Byte* a, const Byte* b) {
        return weighBytes(a, b, _mm256_set1_epi8(kHalfLevel));
    }
    static EXTB_INLINE WideShorts weighBytes(const Byte* a, const Byte* b, Shorts weights) {
        const __m256i x = Bytes::load_unaligned(a);
        const __m256i y = Bytes::load_unaligned(b);
        return {{_mm256_maddubs_epi16(_mm256_unpacklo_epi8(x, y), weights),
                 _mm256_maddubs_epi16(_mm256_unpackhi_epi8(x, y), weights)}};
    }
    static EXTB_INLINE Bytes packBytes(WideShorts value) {
        return _mm256_packus_epi16(value.part[0], value.part[1]);
    }
    static EXTB_INLINE WideShorts restoreOrder(WideShorts value) {
        return {{_mm256_permute2x128_si256(value.part[0], value.part[1], 0x20),
                 _mm256_permute2x128_si256(value.part[0], value.part[1], 0x31)}};
    }

    static EXTB_INLINE Shorts widenToShort(const Byte* from) {
        return _mm256_cvtepu8_epi16(loadAs<__m128i>(from));
    }
    static EXTB_INLINE Ints widen(const Byte* from) {
        return _mm256_cvtepu8_epi32(_mm_set_epi64x(0, loadAs<long long>(from)));
    }
    static EXTB_INLINE Ints widen(const std::uint16_t* from) {
        return _mm256_cvtepu16_epi32(loadAs<__m128i>(from));
    }
    static EXTB_INLINE Ints widen(const std::int16_t* from) {
        return _mm256_cvtepi16_epi32(loadAs<__m128i>(from));
    }

    static EXTB_INLINE WideInts unpack(Shorts value) {
        const Shorts sign = _mm256_srai_epi16(value, 15);
        return {{_mm256_unpacklo_epi16(value, sign), _mm256_unpackhi_epi16(value, sign)}};
    }
    static EXTB_INLINE WideInts addWeighed(WideInts sums, Shorts a, Shorts b, Shorts weight) {
        return sums + WideInts{{_mm256_madd_epi16(_mm256_unpacklo_epi16(a, b), weight),
                                _mm256_madd_epi16(_mm256_unpackhi_epi16(a, b), weight)}};
    }
    static EXTB_INLINE Shorts pack(WideInts value) {
        return _mm256_packs_epi32(value.part[0], value.part[1]);
    }

    static EXTB_INLINE void narrow(Byte* to, WideShorts value) {
        Bytes(_mm256_permute4x64_epi64(packBytes(value), 0xD8)).store_unaligned(to);
    }
    static EXTB_INLINE void narrow(Byte* to, Ints value) {
        const __m128i shorts = _mm_packs_epi32(lower(value), upper(value));
        const __m128i bytes = _mm_packus_epi16(shorts, shorts);
        std::memcpy(to, &bytes, Ints::size);
    }
    static EXTB_INLINE void narrowFour(Byte* to, const Pack<Ints, 4>& values) {
        storeAs(to, _mm256_permutevar8x32_epi32(packBytes(packPairs(values)),
                                                _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7)));
    }
    static EXTB_INLINE void narrow(std::uint16_t* to, Ints value) {
        storeAs(to, _mm_packus_epi32(lower(value), upper(value)));
    }
    static EXTB_INLINE void narrow(std::int16_t* to, Ints value) {
        storeAs(to, _mm_packs_epi32(lower(value), upper(value)));
    }

    static EXTB_INLINE Ints shiftCount(int bits) { return _mm256_set1_epi32(bits); }
    static EXTB_INLINE Ints shiftRight(Ints value, Ints count) { return _mm256_srav_epi32(value, count); }

    static EXTB_INLINE Ints toInt(Floats value) { return _mm256_cvtps_epi32(value); }
    static EXTB_INLINE Floats toFloat(Ints value) { return _mm256_cvtepi32_ps(value); }
    static EXTB_INLINE Floats toFloat(WideDoubles value) {
        return _mm256_set_m128(_mm256_cvtpd_ps(value.part[1]), _mm256_cvtpd_ps(value.part[0]));
    }
    static EXTB_INLINE WideDoubles toDouble(Floats value) {
        return {{_mm256_cvtps_pd(_mm256_castps256_ps128(value)),
                 _mm256_cvtps_pd(_mm256_extractf128_ps(value, 1))}};
    }

    template <class At>
    static EXTB_INLINE Bytes loadChunks(const At& at) {
        return _mm256_set_m128i(loadAs<__m128i>(at(1)), loadAs<__m128i>(at(0)));
    }
    template <Index Size>
    static EXTB_INLINE BytePair zip(Bytes a, Bytes b) {
        if constexpr (Size == 1) return {{_mm256_unpacklo_epi8(a, b), _mm256_unpackhi_epi8(a, b)}};
        if constexpr (Size == 2) return {{_mm256_unpacklo_epi16(a, b), _mm256_unpackhi_epi16(a, b)}};
        if constexpr (Size == 4) return {{_mm256_unpacklo_epi32(a, b), _mm256_unpackhi_epi32(a, b)}};
        return {{_mm256_unpacklo_epi64(a, b), _mm256_unpackhi_epi64(a, b)}};
    }

private:
    static EXTB_INLINE __m128i lower(__m256i value) { return _mm256_castsi256_si128(value); }
    static EXTB_INLINE __m128i upper(__m256i value) { return _mm256_extracti128_si256(value, 1); }
};

}  // namespace extb::avx2
