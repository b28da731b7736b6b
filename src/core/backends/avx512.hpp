#pragma once

// GCC 12 warns about the placeholder operands in its own intrinsics (GCC bug 105593).
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wuninitialized"
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#include <immintrin.h>
#pragma GCC diagnostic pop
#endif

#include "core/backends/vector_set.hpp"

namespace extb::avx512 {

struct Set : VectorSet<xsimd::avx512bw, Set> {
    static EXTB_INLINE Shorts splatPair(std::int32_t pair) { return _mm512_set1_epi32(pair); }
    static EXTB_INLINE Shorts mulRound(Shorts a, Shorts b) { return _mm512_mulhrs_epi16(a, b); }
    static EXTB_INLINE Shorts average(Shorts a, Shorts b) { return _mm512_avg_epu16(a, b); }
    static EXTB_INLINE WideShorts meanOfBytes(const Byte* a, const Byte* b) {
        return weighBytes(a, b, _mm512_set1_epi8(kHalfLevel));
    }
    static EXTB_INLINE WideShorts weighBytes(const Byte* a, const Byte* b, Shorts weights) {
        const __m512i x = _mm512_loadu_si512(a);
        const __m512i y = _mm512_loadu_si512(b);
        return {{_mm512_maddubs_epi16(_mm512_unpacklo_epi8(x, y), weights),
                 _mm512_maddubs_epi16(_mm512_unpackhi_epi8(x, y), weights)}};
    }
    static EXTB_INLINE Bytes packBytes(WideShorts value) {
        return _mm512_packus_epi16(value.part[0], value.part[1]);
    }
    static EXTB_INLINE WideShorts restoreOrder(WideShorts value) {
        return {{_mm512_permutex2var_epi64(value.part[0], _mm512_setr_epi64(0, 1, 8, 9, 2, 3, 10, 11),
                                           value.part[1]),
                 _mm512_permutex2var_epi64(value.part[0], _mm512_setr_epi64(4, 5, 12, 13, 6, 7, 14, 15),
                                           value.part[1])}};
    }

    static EXTB_INLINE Shorts widenToShort(const Byte* from) {
        return _mm512_cvtepu8_epi16(loadAs<__m256i>(from));
    }
    static EXTB_INLINE Ints widen(const Byte* from) { return _mm512_cvtepu8_epi32(loadAs<__m128i>(from)); }
    static EXTB_INLINE Ints widen(const std::uint16_t* from) {
        return _mm512_cvtepu16_epi32(loadAs<__m256i>(from));
    }
    static EXTB_INLINE Ints widen(const std::int16_t* from) {
        return _mm512_cvtepi16_epi32(loadAs<__m256i>(from));
    }

    static EXTB_INLINE WideInts unpack(Shorts value) {
        const Shorts sign = _mm512_srai_epi16(value, 15);
        return {{_mm512_unpacklo_epi16(value, sign), _mm512_unpackhi_epi16(value, sign)}};
    }
    static EXTB_INLINE WideInts addWeighed(WideInts sums, Shorts a, Shorts b, Shorts weight) {
        return sums + WideInts{{_mm512_madd_epi16(_mm512_unpacklo_epi16(a, b), weight),
                                _mm512_madd_epi16(_mm512_unpackhi_epi16(a, b), weight)}};
    }
    static EXTB_INLINE Shorts pack(WideInts value) {
        return _mm512_packs_epi32(value.part[0], value.part[1]);
    }

    static EXTB_INLINE void narrow(Byte* to, WideShorts value) {
        _mm512_storeu_si512(
            to, _mm512_permutexvar_epi64(_mm512_setr_epi64(0, 2, 4, 6, 1, 3, 5, 7), packBytes(value)));
    }
    static EXTB_INLINE void narrow(Byte* to, Ints value) {
        storeAs(to, _mm512_cvtusepi32_epi8(nonNegative(value)));
    }
    static EXTB_INLINE void narrow(std::uint16_t* to, Ints value) {
        const __m512i packed = _mm512_permutexvar_epi64(_mm512_setr_epi64(0, 2, 4, 6, 0, 2, 4, 6),
                                                        _mm512_packus_epi32(value, value));
        storeAs(to, _mm512_castsi512_si256(packed));
    }
    static EXTB_INLINE void narrow(std::int16_t* to, Ints value) {
        storeAs(to, _mm512_cvtsepi32_epi16(value));
    }

    static EXTB_INLINE Ints shiftCount(int bits) { return _mm512_set1_epi32(bits); }
    static EXTB_INLINE Ints shiftRight(Ints value, Ints count) { return _mm512_srav_epi32(value, count); }

    /// xsimd 8 does not fuse these.
    static EXTB_INLINE Floats mulAdd(Floats a, Floats b, Floats c) { return _mm512_fmadd_ps(a, b, c); }
    static EXTB_INLINE Vector<double> mulAdd(Vector<double> a, Vector<double> b, Vector<double> c) {
        return _mm512_fmadd_pd(a, b, c);
    }
    static EXTB_INLINE Ints toInt(Floats value) { return _mm512_cvtps_epi32(value); }
    static EXTB_INLINE Floats toFloat(Ints value) { return _mm512_cvtepi32_ps(value); }
    static EXTB_INLINE Floats toFloat(WideDoubles value) {
        return _mm512_insertf32x8(_mm512_castps256_ps512(_mm512_cvtpd_ps(value.part[0])),
                                  _mm512_cvtpd_ps(value.part[1]), 1);
    }
    static EXTB_INLINE WideDoubles toDouble(Floats value) {
        return {{_mm512_cvtps_pd(_mm512_castps512_ps256(value)),
                 _mm512_cvtps_pd(_mm512_extractf32x8_ps(value, 1))}};
    }

    template <class At>
    static EXTB_INLINE Bytes loadChunks(const At& at) {
        __m512i result = _mm512_castsi128_si512(loadAs<__m128i>(at(0)));
        result = _mm512_inserti32x4(result, loadAs<__m128i>(at(1)), 1);
        result = _mm512_inserti32x4(result, loadAs<__m128i>(at(2)), 2);
        return _mm512_inserti32x4(result, loadAs<__m128i>(at(3)), 3);
    }
    template <Index Size>
    static EXTB_INLINE BytePair zip(Bytes a, Bytes b) {
        if constexpr (Size == 1) return {{_mm512_unpacklo_epi8(a, b), _mm512_unpackhi_epi8(a, b)}};
        if constexpr (Size == 2) return {{_mm512_unpacklo_epi16(a, b), _mm512_unpackhi_epi16(a, b)}};
        if constexpr (Size == 4) return {{_mm512_unpacklo_epi32(a, b), _mm512_unpackhi_epi32(a, b)}};
        return {{_mm512_unpacklo_epi64(a, b), _mm512_unpackhi_epi64(a, b)}};
    }

private:
    static EXTB_INLINE Ints nonNegative(Ints value) { return xsimd::max(value, Ints(0)); }
};

}  // namespace extb::avx512
