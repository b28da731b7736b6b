#include "core/engine/work_weights.hpp"

#include <cstring>
#include <numeric>

namespace extb {

WorkWeights::WorkWeights(const Fir& fir, WorkType work, Index skipped)
    : work_(work),
      count_(static_cast<int>(fir.size() - 2 * skipped)),
      last_(count_ - 1),
      isOdd_(fir.isOdd),
      roundsOnce_(fir.roundsOnce && fir.terms() > 1),
      hasPivot_(fir.hasPivot),
      // That takes an operation more. But a lone term may weigh 1, which fits only so. And a decimator's
      // products are often halves, which then go down, and make up for the means' that go up.
      isNegated_(work == WorkType::Fixed && !roundsOnce_ &&
                 (fir.terms() == 1 || fir.taps.front() == 0.5 || fir.stride > 1)),
      isAsymmetric_(fir.isAsymmetric),
      delta_(fir.delta) {
    EXTB_ASSERT(fir.isBlur() || work == WorkType::Float || work == WorkType::Double);
    if (work == WorkType::Integer) {
        setIntegerTerms(fir);
        return;
    }
    bytes_.resize(static_cast<std::size_t>((fir.terms() - skipped) * weightBytes(work)));
    for (Index t = skipped; t < fir.terms(); ++t) {
        const bool weighsAMean = work == WorkType::Fixed && t < fir.size() / 2;
        const double weight = fir.taps[t] * (weighsAMean ? 2 : 1);
        EXTB_ASSERT(work != WorkType::Fixed || isNegated_ || weight < 1);
        set(t - skipped,
            work == WorkType::Fixed && !isNegated_ ? -weight : weight);  // `set` negates in fixed work
    }
    EXTB_ASSERT(!fir.hasPivot || (work == WorkType::Float && !fir.isOdd && fir.size() % 2 != 0));
    if (fir.hasPivot) set(count_ / 2, std::reduce(fir.taps.begin(), fir.taps.end()));
}

WorkWeights::WorkWeights(const std::vector<double>& weights, int width, WorkType work)
    : work_(work), count_(width), bytes_(weights.size() * static_cast<std::size_t>(weightBytes(work))) {
    Index i = 0;
    for (const double weight : weights) set(i++, weight);
}

void WorkWeights::setIntegerTerms(const Fir& fir) {
    std::vector<IntegerTerm> terms;
    terms.reserve(static_cast<std::size_t>(std::min<Index>(fir.terms() + 1, kIntegerWeightOne)));
    for (Index t = 0; t < fir.terms(); ++t) {
        // The middle tap is paired with itself. Its weight is even, as all the others come in pairs.
        const auto weight =
            static_cast<std::int32_t>(fir.taps[t] * kIntegerWeightOne) / (t < fir.size() / 2 ? 1 : 2);
        if (weight == 0) continue;
        terms.push_back({static_cast<std::int32_t>(t), std::min(weight, kMaxIntegerWeight) * 0x01010101,
                         weight * 0x10001});
    }
    // The weights add up to twice that limit, so only one can pass it.
    const auto heavy = std::find_if(terms.begin(), terms.end(), [](IntegerTerm term) {
        return (term.inEachShort & 0xFFFF) > kMaxIntegerWeight;
    });
    if (heavy != terms.end()) {
        terms.push_back({heavy->offset, ((heavy->inEachShort & 0xFFFF) - kMaxIntegerWeight) * 0x01010101, 0});
    }
    count_ = static_cast<int>(terms.size());
    const auto* first = reinterpret_cast<const Byte*>(terms.data());
    bytes_.assign(first, first + terms.size() * sizeof(IntegerTerm));
}

void storeWeight(double weight, WorkType work, Byte* to) {
    const auto put = [to](auto value) { std::memcpy(to, &value, sizeof value); };
    if (work == WorkType::Double) return put(weight);
    if (work == WorkType::Float) return put(static_cast<float>(weight));
    EXTB_ASSERT(weight * kFixedWeightOne == static_cast<int>(weight * kFixedWeightOne));
    // The planner has made these integers; see FixedMath::Weight for the form.
    put(static_cast<std::uint16_t>(static_cast<int>(-weight * kFixedWeightOne)) * 0x10001U);
}

}  // namespace extb
