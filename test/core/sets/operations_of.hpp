// Every operation of a set. Where a set may choose its own lane order, the operation is paired with its
// inverse around something that shows the values in between.
#pragma once

#include <limits>

#include "core/kernels/arithmetic.hpp"
#include "sets/operations.hpp"

namespace core_test {

template <class Set>
class OperationsOf {
public:
    static Operations all() {
        static constexpr Operation kList[] = {
            {"splatPair", Domain::Shorts, &splatPair},
            {"mulRound", Domain::ShortsAboveLeast, &mulRound},
            {"average", Domain::NonNegativeShorts, &average},
            {"meanOfBytes and restoreOrder", Domain::Bytes, &meanOfBytes},
            {"weighBytes", Domain::Bytes, &weighBytes},
            {"toFixed", Domain::Bytes, &toFixed},
            {"addWeighed", Domain::Shorts, &addWeighed},
            {"packUpperHalves", Domain::Shorts, &packUpperHalves},
            {"storeLevels", Domain::Shorts, &storeLevels},
            {"widened sums of bytes", Domain::Bytes, &widenedSums<Byte>},
            {"widened sums of shorts", Domain::Shorts, &widenedSums<std::uint16_t>},
            {"multiple and halve", Domain::Bytes, &multipleAndHalve},
            {"advanced and settle", Domain::Shorts, &advancedAndSettle},
            {"atMostOneUpTo of floats", Domain::Floats, &atMostOneUpTo<float>},
            {"atMostOneUpTo of doubles", Domain::Doubles, &atMostOneUpTo<double>},
            {"ifPositive of floats", Domain::Floats, &ifPositive<float>},
            {"ifPositive of doubles", Domain::Doubles, &ifPositive<double>},
            {"widenToShort", Domain::Bytes, &widenToShort},
            {"widenAndMultiply", Domain::Bytes, &widenAndMultiply},
            {"widen bytes", Domain::Bytes, &widen<Byte>},
            {"widen unsigned shorts", Domain::Shorts, &widen<std::uint16_t>},
            {"widen shorts", Domain::Shorts, &widen<Short>},
            {"unpack and pack", Domain::Shorts, &unpackAndPack},
            {"narrow shorts", Domain::Shorts, &narrowShorts},
            {"narrow to bytes", Domain::Ints, &narrow<Byte>},
            {"narrowFour", Domain::Ints, &narrowFour},
            {"narrow to unsigned shorts", Domain::Ints, &narrow<std::uint16_t>},
            {"narrow to shorts", Domain::Ints, &narrow<Short>},
            {"shiftRight", Domain::Ints, &shiftRight},
            {"mulAdd", Domain::Quarters, &mulAdd},
            {"toInt", Domain::Quarters, &toInt},
            {"truncate", Domain::Quarters, &truncate},
            {"toFloat of ints", Domain::Ints, &intsToFloat},
            {"toFloat of doubles", Domain::Doubles, &doublesToFloat},
            {"toDouble", Domain::Floats, &toDouble},
            {"arithmetic of shorts", Domain::Shorts, &arithmetic<Short>},
            {"arithmetic of ints", Domain::Ints, &arithmetic<Int>},
            {"arithmetic of floats", Domain::Floats, &arithmetic<float>},
            {"arithmetic of doubles", Domain::Doubles, &arithmetic<double>},
            {"floor of floats", Domain::Quarters, &floorOf<float>},
            {"floor of doubles", Domain::Doubles, &floorOf<double>},
            {"squareRoot", Domain::NonNegativeFloats, &squareRoot},
            {"divide floats", Domain::Floats, &divide<float>},
            {"divide doubles", Domain::Doubles, &divide<double>},
        };
        return {kList, static_cast<int>(sizeof kList / sizeof kList[0])};
    }

private:
    using Short = std::int16_t;
    using Int = std::int32_t;
    template <class T>
    using Vector = extb::Vec<Set, T>;
    template <class T>
    using Wide = extb::Wide<Set, T>;
    template <class T>
    static constexpr auto kLanes = static_cast<Index>(Vector<T>::size);

    template <class T>
    static const T* at(const Byte* array, Index i) {
        return reinterpret_cast<const T*>(array) + i;
    }
    template <class T>
    static T* outAt(Arrays arrays, Index i) {
        return reinterpret_cast<T*>(arrays.out) + i;
    }
    template <class T>
    static Vector<T> load(const Byte* array, Index i) {
        return Vector<T>::load_unaligned(at<T>(array, i));
    }
    /// Stores `result(i)` for each vector of outputs.
    template <class Out, class Result>
    static void map(Arrays arrays, const Result& result) {
        for (Index i = 0; i < kSamples; i += kLanes<Out>) result(i).store_unaligned(outAt<Out>(arrays, i));
    }

    static void splatPair(Arrays x) {
        map<Short>(x, [x](Index i) {
            return Set::splatPair(static_cast<Int>(*at<std::uint16_t>(x.a, i / 64) * 0x10001U));
        });
    }
    static void mulRound(Arrays x) {
        map<Short>(x, [x](Index i) { return Set::mulRound(load<Short>(x.a, i), load<Short>(x.b, i)); });
    }
    static void average(Arrays x) {
        map<Short>(x, [x](Index i) { return Set::average(load<Short>(x.a, i), load<Short>(x.b, i)); });
    }
    static void meanOfBytes(Arrays x) {
        for (Index i = 0; i < kSamples; i += Wide<Short>::kLanes) {
            Set::restoreOrder(Set::meanOfBytes(x.a + i, x.b + i)).store(outAt<Short>(x, i));
        }
    }
    static Int weightAt(Index i) { return static_cast<Int>(extb::kMaxIntegerWeight - i / 64); }
    static void weighBytes(Arrays x) {
        for (Index i = 0; i < kSamples; i += Wide<Short>::kLanes) {
            const Vector<Short> weights = Set::splatPair(weightAt(i) * 0x01010101);
            Set::restoreOrder(Set::weighBytes(x.a + i, x.b + i, weights)).store(outAt<Short>(x, i));
        }
    }
    static void toFixed(Arrays x) {
        for (Index i = 0; i < kSamples; i += Wide<Short>::kLanes) {
            Set::restoreOrder(Set::toFixed(x.a + i)).store(outAt<Short>(x, i));
        }
    }
    static Wide<Int> weighedAt(Arrays x, Index i, Int weight) {
        const Vector<Short> a = load<Short>(x.a, i);
        return Set::addWeighed(Set::unpack(a), a, load<Short>(x.b, i), Set::splatPair(weight * 0x10001));
    }
    static void addWeighed(Arrays x) {
        map<Short>(x, [x](Index i) {
            auto sums = weighedAt(x, i, weightAt(i));
            for (auto& part : sums.part) part = Set::shiftRight(part, Set::shiftCount(7));
            return Set::pack(sums);
        });
    }
    static void packUpperHalves(Arrays x) {
        map<Short>(x, [x](Index i) { return Set::packUpperHalves(weighedAt(x, i, 500 * weightAt(i))); });
    }
    static void storeLevels(Arrays x) {
        for (Index i = 0; i < kSamples; i += Wide<Short>::kLanes) {
            Set::storeLevels(x.out + i, Wide<Short>::load(at<Short>(x.a, i)));
        }
    }
    /// The weights come to 256, so the sums fill their lanes.
    template <class T>
    static void widenedSums(Arrays x) {
        for (Index i = 0; i < kSamples; i += kLanes<T>) {
            const T* a = at<T>(x.a, i);
            const T* b = at<T>(x.b, i);
            const int ofPair = extb::kMaxIntegerWeight - weightAt(i) % 2;
            const auto sums = Set::addMultiples(Set::widenedSum(a, b), b, a, ofPair);
            Set::template storeRounded<8>(outAt<T>(x, i), Set::addMultiple(sums, a, 254 - 2 * ofPair));
        }
    }
    static void multipleAndHalve(Arrays x) {
        for (Index i = 0; i < kSamples; i += Wide<Short>::kLanes) {
            Wide<Short> sums = Set::multiple(x.a + i, 4 * weightAt(i) - 1);
            for (auto& part : sums.part) part = Set::halve(part);
            Set::template storeRounded<extb::kFixedFractionBits>(x.out + i, sums);
        }
    }
    static void advancedAndSettle(Arrays x) {
        for (Index i = 0; i < kSamples; i += Wide<Short>::kLanes) {
            Wide<Short> value = Wide<Short>::load(Set::advanced(at<Short>(x.a, 0), i));
            Set::settle(value);
            value.store(outAt<Short>(x, i));
        }
    }
    template <class T>
    static void atMostOneUpTo(Arrays x) {
        map<T>(x, [x](Index i) { return Set::atMostOneUpTo(load<T>(x.a, i), load<T>(x.b, i)); });
    }
    template <class T>
    static void ifPositive(Arrays x) {
        map<T>(x, [x](Index i) {
            const auto a = load<T>(x.a, i);
            const auto b = load<T>(x.b, i);
            const auto zero = b * decltype(b)(T{0});
            const auto nan = decltype(b)(std::numeric_limits<T>::quiet_NaN());
            return Set::ifPositive(a, b, a) + Set::ifPositive(zero, a, b) + Set::ifPositive(nan, a, b);
        });
    }
    static void widenToShort(Arrays x) {
        map<Short>(x, [x](Index i) { return Set::widenToShort(x.a + i); });
    }
    static void widenAndMultiply(Arrays x) {
        map<Short>(x, [x](Index i) { return Set::widenAndMultiply(x.a + i, 4 * weightAt(i) - 1); });
    }
    template <class In>
    static void widen(Arrays x) {
        map<Int>(x, [x](Index i) { return Set::widen(at<In>(x.a, i)); });
    }
    static void unpackAndPack(Arrays x) {
        map<Short>(x, [x](Index i) {
            return Set::pack(Set::unpack(load<Short>(x.a, i)) + Set::unpack(load<Short>(x.b, i)));
        });
    }
    static void narrowShorts(Arrays x) {
        for (Index i = 0; i < kSamples; i += Wide<Short>::kLanes) {
            Set::narrow(x.out + i, Wide<Short>::load(at<Short>(x.a, i)));
        }
    }
    /// From the end, so that a store which is too wide spoils a result.
    template <class Out>
    static void narrow(Arrays x) {
        for (Index i = kSamples - kLanes<Int>; i >= 0; i -= kLanes<Int>) {
            Set::narrow(outAt<Out>(x, i), load<Int>(x.a, i));
        }
    }
    static void narrowFour(Arrays x) {
        using Four = extb::Pack<typename Set::template Vector<Int>, 4>;
        for (Index i = 0; i < kSamples; i += Four::kLanes) {
            Set::narrowFour(x.out + i, Four::load(at<Int>(x.a, i)));
        }
    }
    static void shiftRight(Arrays x) {
        map<Int>(x, [x](Index i) {
            return Set::shiftRight(load<Int>(x.a, i), Set::shiftCount(static_cast<int>(i / 64 % 32)));
        });
    }
    static void mulAdd(Arrays x) {
        map<float>(x, [x](Index i) {
            return Set::mulAdd(load<float>(x.a, i), load<float>(x.b, i), load<float>(x.a, i));
        });
    }
    static void toInt(Arrays x) {
        map<Int>(x, [x](Index i) { return Set::toInt(load<float>(x.a, i)); });
    }
    static void truncate(Arrays x) {
        map<Int>(x, [x](Index i) { return Set::truncate(load<float>(x.a, i)); });
    }

    static void intsToFloat(Arrays x) {
        map<float>(x, [x](Index i) { return Set::toFloat(load<Int>(x.a, i)); });
    }
    static void doublesToFloat(Arrays x) {
        map<float>(x, [x](Index i) { return Set::toFloat(Wide<double>::load(at<double>(x.a, i))); });
    }
    static void toDouble(Arrays x) {
        for (Index i = 0; i < kSamples; i += kLanes<float>) {
            Set::toDouble(load<float>(x.a, i)).store(outAt<double>(x, i));
        }
    }
    /// The operators that come from xsimd, each on a part of the samples.
    template <class T>
    static void arithmetic(Arrays x) {
        map<T>(x, [x](Index i) {
            const Vector<T> a = load<T>(x.a, i);
            const Vector<T> b = load<T>(x.b, i);
            switch (i / 64 % 5) {
                case 0:
                    return a + b;
                case 1:
                    return a - b;
                case 2:
                    return min(a, b);
                case 3:
                    return max(a, b);
                default:
                    if constexpr (std::is_floating_point_v<T>) {
                        return a * b;
                    } else {
                        if (sizeof(T) == sizeof(Short) && i / 64 % 2 == 0) return a * b;
                        return min(max(a, Vector<T>(T{0})), Vector<T>(T{255})) << extb::kFixedFractionBits;
                    }
            }
        });
    }
    template <class T>
    static void floorOf(Arrays x) {
        map<T>(x, [x](Index i) { return floor(load<T>(x.a, i)); });
    }
    template <class T>
    static void divide(Arrays x) {
        map<T>(x, [x](Index i) { return Set::divide(load<T>(x.a, i), load<T>(x.b, i)); });
    }
    static void squareRoot(Arrays x) {
        map<float>(x, [x](Index i) { return Set::squareRoot(load<float>(x.a, i)); });
    }
};

}  // namespace core_test
