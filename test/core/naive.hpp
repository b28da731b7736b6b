// Right answers, computed naively in doubles. Nothing here calls the library.
#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <vector>

#include "core/base/axis_forms.hpp"

namespace core_test {

using extb::Index;

/// By offset or position.
using Weights = std::map<Index, double>;

inline Weights naiveGaussian(double sigma, Index radius) {
    Weights weights;
    double sum = 0;
    for (Index i = -radius; i <= radius; ++i) sum += weights[i] = std::exp(-0.5 * std::pow(i / sigma, 2));
    for (auto& entry : weights) entry.second /= sum;
    return weights;
}

/// The weights of a FIR's inputs in a sum of its outputs that has the weights `ofOutputs`.
inline Weights throughFir(const Weights& ofOutputs, const extb::Fir& fir) {
    Weights ofInputs;
    for (const auto& [output, weight] : ofOutputs) {
        Index input = output * fir.stride + fir.first;
        for (std::size_t t = 0; t < fir.taps.size(); ++t, input += fir.spacing) {
            if (2 * t == fir.taps.size()) input += fir.gap;
            ofInputs[input] += weight * fir.taps[t];
        }
    }
    return ofInputs;
}

/// The largest difference between two weighted sums, both of weight 1, of values from 0 to 1.
inline double worstDifference(Weights a, const Weights& b, Index shiftOfB) {
    for (const auto& [offset, weight] : b) a[offset + shiftOfB] -= weight;
    double excess = 0;
    for (const auto& entry : a) excess += std::max(entry.second, 0.0);
    return excess;
}

}  // namespace core_test
