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

/// What the steps of a BlockMoments make of a lone 1 at `star`, for an output at a position from 0 on.
inline double throughMoments(const extb::BlockMoments& form, Index output, Index star) {
    const Index group = output / form.size;
    const Index phase = output % form.size;
    const auto signOf = [](Index parity) { return parity % 2 == 0 ? 1.0 : -1.0; };
    // A polynomial at any of `size` points, from a table of the later half.
    const auto valueAt = [&](const std::vector<double>& table, Index degree, Index i) {
        const Index later = std::max(i, form.size - 1 - i);
        return table[(later - form.size / 2) * form.order + degree] * (later == i ? 1 : signOf(degree));
    };
    const auto moment = [&](Index block, Index q) {
        const Index i = star - form.firstOfBlock(group + block);
        return i >= 0 && i < form.size ? valueAt(form.toMoments, q, i) : 0;
    };
    const double pivot = moment(form.blocks() / 2, 0);
    double result = 0;
    for (Index block = 0; block < form.blocks(); ++block) {
        const Index later = std::max(block, form.blocks() - 1 - block);
        for (Index q = 0; q < form.order; ++q) {
            const double value = moment(block, q) - (q == 0 ? pivot : 0);
            for (Index term = 0; term < form.order && value != 0; ++term) {
                const auto shareIn = [&](const std::vector<double>& part, bool isOdd) {
                    return part[((later - form.blocks() / 2) * form.order + q) * form.order + term] *
                           (later == block ? 1 : signOf(q + term + isOdd));
                };
                result += value * valueAt(form.curve, term, phase) *
                          (shareIn(form.toCurve, form.isOdd) +
                           (form.isAsymmetric ? shareIn(form.oddToCurve, true) : 0));
            }
        }
    }
    for (const Index step : {-1, 1}) {
        const Index place = step < 0 ? form.size - 1 - phase : phase;
        Index at = step < 0 ? form.firstOfBlock(group) - 1 : form.firstOfBlock(group + form.blocks());
        const extb::RimWeights& rim = step < 0 && form.isAsymmetric ? form.leftRim : form.rim;
        const Index cut = output + (step < 0 ? form.offsets.begin : form.offsets.end - 1);
        for (Index i = 0; form.offsets.contains(at - output); at += step, ++i) {
            const double value = (at == star ? 1 : 0) - pivot;
            if (value == 0) continue;
            double tap = form.rimOrder == 0 ? rim.in[std::abs(at - cut)] : 0;
            for (Index m = 0; m < form.rimOrder; ++m) {
                tap += rim.in[i * form.rimOrder + m] * rim.out[place * form.rimOrder + m];
            }
            result += (form.isOdd && step < 0 ? -tap : tap) * value;
        }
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
