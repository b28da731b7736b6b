// A call of extbinomial.ndimage without its arrays. On a short signal Python would take longer to read the
// arguments than scipy takes for everything, so they are read here.
#pragma once

#include <nanobind/nanobind.h>

#include <complex>

#include "core/run/volume_filter.hpp"

namespace extb::python {

struct TermPart {
    std::size_t axis;
    AxisFilter filter;  ///< its sigma is above 0, and its constant is not set
};

/// One separable filter, in the order in which scipy applies its parts.
using Term = std::vector<TermPart>;

inline bool hasDerivative(const Term& term) {
    return std::any_of(term.begin(), term.end(), [](const TermPart& part) { return part.filter.order > 0; });
}

struct Job {
    std::vector<Term> terms;
    bool isLength = false;  ///< the root of the sum of the terms' squares, and not their sum
    bool takesMeans = false;
    bool fills = false;
    std::complex<double> cval{};
    double tolerance = kUsualTolerance;
    bool standsIn = false;    ///< see GaussianCall
    bool isLikeScipy = true;  ///< in its rounding, and not like a convolution in floats
};

/// They mean what they do in scipy's gaussian_filter.
struct FilterArguments {
    nanobind::handle sigma;
    nanobind::handle order;
    nanobind::handle mode;
    nanobind::handle truncate;
    nanobind::handle radius;
    nanobind::handle axes;
};

/// Reading an iterator would use it up, and a stand-in may yet pass its call on.
void refuseIterators(const FilterArguments& arguments);

Term filterTerm(std::size_t dimensions, const FilterArguments& arguments);
/// For gaussian_filter1d, where each argument is one value.
Term lineTerm(std::size_t dimensions, const FilterArguments& arguments);
/// For gaussian_gradient_magnitude and gaussian_laplace, whose `order` is 1 and 2.
std::vector<Term> derivativeTerms(std::size_t dimensions, const FilterArguments& arguments);

std::complex<double> cvalOf(nanobind::handle cval, bool inputIsComplex);
double toleranceOf(nanobind::handle tolerance);

}  // namespace extb::python
