// scipy pads each axis with cval anew, whatever a derivative has made of the samples inside. That equals
// padding with 0, plus the result for zeros that are padded with cval, which this adds.
#pragma once

#include "ndimage/job.hpp"

namespace extb::python {

class Padding {
public:
    /// Otherwise the axes commute, and the core pads with `cval` itself.
    static bool isNeeded(const Term& term, double cval);

    /// The core has checked the term.
    Padding(const Term& term, double cval, const std::vector<Index>& shape);

    /// `target` is real.
    void addTo(const ArrayView& target) const;

private:
    /// A part of the term makes `gain * x + offset` of a line that holds x everywhere.
    struct Response {
        double gain;
        double offset;
    };

    struct Line {
        std::size_t axis;
        Index length;
        double sum;  ///< of the kernel
        bool isOdd;
        std::vector<double> tails;  ///< the sums of its first taps, as many as may read `cval` on one side

        Index reach() const { return static_cast<Index>(tails.size()) - 1; }
        Response at(Index position, double cval) const;
    };

    template <class Real>
    void addFrom(std::size_t axis, const ArrayView& target, Byte* first, std::vector<Index>& position) const;
    double at(const std::vector<Index>& position) const;

    double cval_;
    std::vector<Line> lines_;
};

}  // namespace extb::python
