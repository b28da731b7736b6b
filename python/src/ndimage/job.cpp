#include "ndimage/job.hpp"

#include <array>
#include <cmath>
#include <numeric>
#include <utility>

#include "array.hpp"
#include "core/run/arguments.hpp"

namespace extb::python {
namespace {

using nanobind::handle;
using nanobind::object;

/// The package's own checks, which take whatever is not the plainest kind of value, and word the refusals.
object fromArguments(const char* name) {
    return nanobind::module_::import_("extbinomial._arguments").attr(name);
}

[[noreturn]] void refuseValue(PyObject* kind, const char* name, handle value, const std::string& accepted) {
    PyErr_SetObject(kind, fromArguments("refusal")(name, value, accepted.c_str()).ptr());
    throw nanobind::python_error();
}

double realOf(const char* name, handle value) {
    const object number = plainScalar(value);
    if (number.is_none()) refuseValue(PyExc_TypeError, name, value, "a number");
    double result = 0;
    const bool isPlain = PyFloat_Check(number.ptr()) || PyLong_Check(number.ptr());
    return isPlain && nanobind::try_cast(number, result)
               ? result
               : nanobind::cast<double>(fromArguments("real")(name, number));
}

int wholeOf(const char* name, handle value) {
    const object number = plainScalar(value);
    if (number.is_none()) refuseValue(PyExc_TypeError, name, value, "a whole number");
    int result = 0;
    return PyLong_Check(number.ptr()) && nanobind::try_cast(number, result)
               ? result
               : nanobind::cast<int>(fromArguments("integer")(name, number));
}

/// 0 for an axis that scipy leaves alone.
double sigmaOf(handle value) {
    constexpr double kNoSigma = 1e-15;
    const double sigma = realOf("sigma", value);
    return sigma > kNoSigma ? sigma : 0;
}

Index radiusOf(handle radius, handle truncate, double sigma) {
    if (!radius.is_none()) return wholeOf("radius", radius);
    const double sigmas = truncate.is_none() ? -1 : realOf("truncate", truncate);
    if (!std::isfinite(sigmas) || sigmas < 0) {
        refuseValue(PyExc_ValueError, "truncate", truncate, "a finite number of 0 or more");
    }
    // The core refuses what is too long, and a wild sigma first.
    return static_cast<Index>(std::fmin(sigmas * sigma + 0.5, INT32_MAX));
}

Border borderOfMode(handle mode) {
    static constexpr std::array<std::pair<const char*, Border>, 8> kModes{
        {{"reflect", Border::Reflect},
         {"grid-mirror", Border::Reflect},
         {"constant", Border::Constant},
         {"grid-constant", Border::Constant},
         {"nearest", Border::Replicate},
         {"mirror", Border::Reflect101},
         {"wrap", Border::Wrap},
         {"grid-wrap", Border::Wrap}}};
    for (const auto& [name, border] : kModes) {
        if (PyUnicode_Check(mode.ptr()) && PyUnicode_CompareWithASCIIString(mode.ptr(), name) == 0) {
            return border;
        }
    }
    std::string names;
    for (const auto& known : kModes) names += (names.empty() ? "one of " : ", ") + std::string(known.first);
    refuseValue(PyExc_ValueError, "mode", mode, names);
}

/// One value for all axes, or one for each.
class PerAxis {
public:
    explicit PerAxis(handle value) : value_(plainScalar(value)) {
        PyObject* given = value_.ptr();
        if (value_.is_none() || PyFloat_Check(given) || PyLong_Check(given) || PyUnicode_Check(given)) return;
        const object items = nanobind::steal(PyObject_GetIter(given));
        if (items.is_valid()) {
            each_ = nanobind::tuple(items);
        } else if (PyErr_ExceptionMatches(PyExc_TypeError) != 0) {
            PyErr_Clear();
        } else {
            throw nanobind::python_error();
        }
    }

    PerAxis(const char* name, handle value, std::size_t count) : PerAxis(value) {
        if (each_ && size() != count) {
            refuseValue(PyExc_ValueError, name, value,
                        "one value, or one for each of " + std::to_string(count) + " axes");
        }
    }

    std::size_t size() const { return each_ ? each_->size() : 1; }
    handle operator[](std::size_t i) const {
        return each_ ? PyTuple_GetItem(each_->ptr(), static_cast<Py_ssize_t>(i)) : value_.ptr();
    }

private:
    object value_;
    std::optional<nanobind::tuple> each_;
};

[[noreturn]] void refuseAxes(handle axes, std::size_t dimensions) {
    refuseValue(PyExc_ValueError, "axes", axes,
                "different axes of an array of " + std::to_string(dimensions) + " dimensions");
}

std::optional<std::size_t> axisOf(handle axis, std::size_t dimensions) {
    const Index number = wholeOf("an axis", axis);
    const auto count = static_cast<Index>(dimensions);
    if (number < -count || number >= count) return std::nullopt;
    return static_cast<std::size_t>(floorModulo(number, count));
}

std::vector<std::size_t> axesOf(handle axes, std::size_t dimensions) {
    std::vector<std::size_t> chosen;
    if (axes.is_none()) {
        chosen.resize(dimensions);
        std::iota(chosen.begin(), chosen.end(), 0);
        return chosen;
    }
    const PerAxis numbers(axes);
    for (std::size_t i = 0; i < numbers.size(); ++i) {
        const std::optional<std::size_t> axis = axisOf(numbers[i], dimensions);
        if (!axis || std::count(chosen.begin(), chosen.end(), *axis) > 0) refuseAxes(axes, dimensions);
        chosen.push_back(*axis);
    }
    return chosen;
}

std::vector<double> sigmasOf(handle sigma, std::size_t count) {
    const PerAxis values("sigma", sigma, count);
    std::vector<double> sigmas(count);
    for (std::size_t i = 0; i < count; ++i) sigmas[i] = sigmaOf(values[i]);
    return sigmas;
}

Term termOf(const std::vector<std::size_t>& axes, const std::vector<double>& sigmas,
            const FilterArguments& arguments) {
    const PerAxis orders("order", arguments.order, axes.size());
    const PerAxis modes("mode", arguments.mode, axes.size());
    const PerAxis radii("radius", arguments.radius, axes.size());
    Term term;
    term.reserve(axes.size());
    for (std::size_t i = 0; i < axes.size(); ++i) {
        if (sigmas[i] == 0) continue;
        term.push_back({axes[i],
                        {sigmas[i], radiusOf(radii[i], arguments.truncate, sigmas[i]),
                         wholeOf("order", orders[i]), borderOfMode(modes[i])}});
    }
    return term;
}

}  // namespace

void refuseIterators(const FilterArguments& arguments) {
    for (const handle value :
         {arguments.sigma, arguments.order, arguments.mode, arguments.radius, arguments.axes}) {
        if (PyIter_Check(value.ptr()) != 0) throw nanobind::type_error("an argument is an iterator");
    }
}

Term filterTerm(std::size_t dimensions, const FilterArguments& arguments) {
    const std::vector<std::size_t> axes = axesOf(arguments.axes, dimensions);
    return termOf(axes, sigmasOf(arguments.sigma, axes.size()), arguments);
}

Term lineTerm(std::size_t dimensions, const FilterArguments& arguments) {
    const double sigma = sigmaOf(arguments.sigma);
    if (sigma == 0) refuseValue(PyExc_ValueError, "sigma", arguments.sigma, "a number above 0");
    const std::optional<std::size_t> axis = axisOf(arguments.axes, dimensions);
    if (!axis) refuseAxes(arguments.axes, dimensions);
    return {{*axis,
             {sigma, radiusOf(arguments.radius, arguments.truncate, sigma), wholeOf("order", arguments.order),
              borderOfMode(arguments.mode)}}};
}

std::vector<Term> derivativeTerms(std::size_t dimensions, const FilterArguments& arguments) {
    const std::vector<std::size_t> chosen = axesOf(arguments.axes, dimensions);
    const std::vector<std::size_t> all = axesOf(nanobind::none(), dimensions);
    // As in scipy, a Laplacian along some axes has sigmas for those. Otherwise they are for all, in the
    // array's order.
    const bool isForChosen = wholeOf("order", arguments.order) == 2 && chosen.size() < dimensions;
    std::vector<double> sigmas = sigmasOf(arguments.sigma, isForChosen ? chosen.size() : dimensions);
    if (isForChosen) {
        const std::vector<double> given = std::exchange(sigmas, std::vector<double>(dimensions));
        for (std::size_t i = 0; i < chosen.size(); ++i) sigmas[chosen[i]] = given[i];
    }

    const PerAxis modes("mode", arguments.mode, chosen.size());
    std::vector<Term> terms;
    for (std::size_t i = 0; i < chosen.size(); ++i) {
        FilterArguments ofTerm = arguments;
        ofTerm.mode = modes[i];
        for (TermPart& part : terms.emplace_back(termOf(all, sigmas, ofTerm))) {
            if (part.axis != chosen[i]) part.filter.order = 0;
        }
    }
    return terms;
}

std::complex<double> cvalOf(handle cval, bool inputIsComplex) {
    const object number = plainScalar(cval);
    if (!PyComplex_Check(number.ptr())) return realOf("cval", number);
    if (!inputIsComplex) refuseValue(PyExc_TypeError, "cval", number, "a real number, as the input is real");
    return {PyComplex_RealAsDouble(number.ptr()), PyComplex_ImagAsDouble(number.ptr())};
}

double toleranceOf(handle tolerance) {
    if (tolerance.is_none()) return kUsualTolerance;
    if (PyBool_Check(tolerance.ptr())) refuseValue(PyExc_TypeError, "tolerance", tolerance, "a number");
    return checkedTolerance(realOf("tolerance", tolerance));
}

}  // namespace extb::python
