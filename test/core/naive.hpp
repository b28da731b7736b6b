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
        for (const double tap : fir.taps) ofInputs[input++] += weight * tap;
    }
    return ofInputs;
}

/// What the steps of a BlockMoments make of `input(position)`, for an output at a position from 0 on.
template <class Input>
double throughMoments(const extb::BlockMoments& form, Index output, const Input& input) {
    const Index group = output / form.size;
    const auto moment = [&](Index block, Index q) {
        double sum = 0;
        for (Index i = 0; i < form.size; ++i) {
            sum += form.toMoments[i * form.order + q] * input(form.firstOfBlock(group + block) + i);
        }
        return sum;
    };
    const double pivot = moment(form.blocks() / 2, 0);
    double result = 0;
    for (Index row = 0; row < form.blocks() * form.order; ++row) {
        const double value = moment(row / form.order, row % form.order) - (row % form.order == 0 ? pivot : 0);
        for (Index term = 0; term < form.order && value != 0; ++term) {
            result += value * form.toCurve[row * form.order + term] *
                      (term == 0 ? 1 : form.curve[(term - 1) * form.size + output % form.size]);
        }
    }
    for (const Index step : {-1, 1}) {
        std::vector<double> sums(form.rim.size());
        Index at = step < 0 ? form.firstOfBlock(group) - 1 : form.firstOfBlock(group + form.blocks());
        for (; std::abs(at - output) <= form.radius; at += step) {
            for (std::size_t m = sums.size() - 1; m > 0; --m) sums[m] += form.rimFactor() * sums[m - 1];
            sums[0] += form.rimFactor() * (input(at) - pivot);
        }
        const double sign = form.isOdd && step > 0 ? -1 : 1;
        for (std::size_t m = 0; m < sums.size(); ++m) result += sign * form.rim[m] * sums[m];
    }
    return result + form.sum * pivot;
}

/// The largest difference between two weighted sums, both of weight 1, of values from 0 to 1.
inline double worstDifference(Weights a, const Weights& b, Index shiftOfB) {
    for (const auto& [offset, weight] : b) a[offset + shiftOfB] -= weight;
    double excess = 0;
    for (const auto& entry : a) excess += std::max(entry.second, 0.0);
    return excess;
}

}  // namespace core_test
