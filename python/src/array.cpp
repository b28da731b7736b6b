#include "array.hpp"

#define NPY_NO_DEPRECATED_API NPY_1_22_API_VERSION
#define NPY_TARGET_VERSION NPY_1_22_API_VERSION
#include <numpy/arrayobject.h>

#include <array>
#include <climits>

#include "core/base/errors.hpp"

namespace extb::python {
namespace {

/// By NumPy's number for a dtype of its own. importNumPy fills it in.
std::array<std::optional<Depth>, NPY_USERDEF> depthOfType;

PyArrayObject* asNumPy(nanobind::handle array) {
    return reinterpret_cast<PyArrayObject*>(array.ptr());
}

PyArrayObject* checkedArray(nanobind::handle array) {
    if (!PyArray_Check(array.ptr())) refuse("an array", "of another kind", "one of NumPy's");
    return asNumPy(array);
}

nanobind::object owned(PyObject* made) {
    if (made == nullptr) throw nanobind::python_error();
    return nanobind::steal(made);
}

/// NumPy's number for it. It is not float16.
int numberOf(NumberType type) {
    if (type.kind == 'b') return NPY_BOOL;
    if (type.kind == 'f' && type.bytes == 4) return type.isComplex ? NPY_CFLOAT : NPY_FLOAT;
    if (type.kind == 'f') return type.isComplex ? NPY_CDOUBLE : NPY_DOUBLE;
    const auto bySize = [&](int one, int two, int four, int eight) {
        return type.bytes == 1 ? one : type.bytes == 2 ? two : type.bytes == 4 ? four : eight;
    };
    return type.kind == 'i' ? bySize(NPY_INT8, NPY_INT16, NPY_INT32, NPY_INT64)
                            : bySize(NPY_UINT8, NPY_UINT16, NPY_UINT32, NPY_UINT64);
}

}  // namespace

void importNumPy() {
    if (_import_array() < 0) throw nanobind::python_error();
    const nanobind::object dtype = nanobind::module_::import_("numpy").attr("dtype");
    forEachDepth([&](Depth depth, auto /*zero*/, const char* name) {
        depthOfType.at(nanobind::cast<std::size_t>(dtype(name).attr("num"))) = depth;
    });
}

std::optional<Depth> usableDepth(nanobind::handle array, Access access) {
    if (!PyArray_Check(array.ptr()) || !PyArray_ISBEHAVED_RO(asNumPy(array)) ||
        (access == Access::Write && !PyArray_ISWRITEABLE(asNumPy(array)))) {
        return std::nullopt;
    }
    const int type = PyArray_TYPE(asNumPy(array));
    return type < static_cast<int>(depthOfType.size()) ? depthOfType[type] : std::nullopt;
}

std::optional<ImageView> viewIfDirect(nanobind::handle array, Access access) {
    const std::optional<Depth> depth = usableDepth(array, access);
    if (!depth) return std::nullopt;
    const int dimensions = PyArray_NDIM(asNumPy(array));
    const npy_intp* shape = PyArray_DIMS(asNumPy(array));
    const npy_intp* strides = PyArray_STRIDES(asNumPy(array));
    const bool hasChannels =
        dimensions == 3 && shape[2] > 1 && shape[2] <= INT_MAX && strides[2] == sampleBytes(*depth);
    if (dimensions != 2 && !hasChannels) return std::nullopt;

    const ImageView view{static_cast<Byte*>(PyArray_DATA(asNumPy(array))),
                         strides[0],
                         {shape[1], shape[0]},
                         hasChannels ? static_cast<int>(shape[2]) : 1,
                         *depth};
    const bool rowsAreContiguous = shape[1] == 1 || strides[1] == view.pixelBytes();
    const bool rowsAreApart = shape[0] == 1 || std::abs(view.step) >= shape[1] * view.pixelBytes();
    if (view.size.empty() || !rowsAreContiguous || (access == Access::Write && !rowsAreApart)) {
        return std::nullopt;
    }
    return view;
}

ImageView imageOf(nanobind::handle array, Access access) {
    if (const auto view = viewIfDirect(array, access)) return *view;
    refuse("an array", "of another kind", "an image whose memory can be used as it is");
}

ArrayView arrayOf(nanobind::handle array, Depth depth) {
    PyArrayObject* checked = checkedArray(array);
    StridedAxes axes(std::max(PyArray_NDIM(checked), 1), {1, 0});
    for (int i = 0; i < PyArray_NDIM(checked); ++i) {
        axes[i] = {PyArray_DIM(checked, i), PyArray_STRIDE(checked, i)};
    }
    return {static_cast<Byte*>(PyArray_DATA(checked)), depth, std::move(axes)};
}

Depth depthNumbered(int number) {
    const auto depth = static_cast<Depth>(number);
    if (!isDepth(number)) refuse("the depth", std::to_string(number), "one of DEPTHS");
    return depth;
}

bool areAlike(const ImageView& a, const ImageView& b) {
    return a.size == b.size && a.channels == b.channels && a.depth == b.depth;
}

ImageView imageLike(nanobind::handle array, const ImageView& wanted, Access access) {
    const ImageView view = imageOf(array, access);
    if (!areAlike(view, wanted)) refuse("an array", "of another shape or type", "that of the blur");
    return view;
}

nanobind::object emptyLike(nanobind::handle array) {
    return owned(PyArray_NewLikeArray(asNumPy(array), NPY_CORDER, nullptr, 0));
}

NumberType numberTypeOf(nanobind::handle array) {
    const char kind = PyArray_DESCR(checkedArray(array))->kind;
    const Index bytes = PyArray_ITEMSIZE(asNumPy(array));
    return kind == 'c' ? NumberType{'f', bytes / 2, true} : NumberType{kind, bytes, false};
}

NumberType numberTypeOf(Depth depth, bool isComplex) {
    return {isReal(depth) ? 'f' : depth == Depth::S16 ? 'i' : 'u', sampleBytes(depth), isComplex};
}

bool isNative(nanobind::handle array) {
    return PyArray_ISBEHAVED_RO(checkedArray(array));
}

bool isInCOrder(nanobind::handle array) {
    return PyArray_IS_C_CONTIGUOUS(checkedArray(array));
}

bool hasNoGaps(nanobind::handle array) {
    return isInCOrder(array) || PyArray_IS_F_CONTIGUOUS(asNumPy(array));
}

nanobind::object emptyLike(nanobind::handle array, NumberType type) {
    return owned(
        PyArray_NewLikeArray(checkedArray(array), NPY_KEEPORDER, PyArray_DescrFromType(numberOf(type)), 0));
}

nanobind::object converted(nanobind::handle array, NumberType type) {
    nanobind::object copy = emptyLike(array, type);
    assign(copy, array);
    return copy;
}

void assign(nanobind::handle to, nanobind::handle from) {
    if (PyArray_CopyInto(checkedArray(to), checkedArray(from)) < 0) throw nanobind::python_error();
}

nanobind::object plainScalar(nanobind::handle value) {
    const bool isPlain = PyFloat_Check(value.ptr()) || !PyArray_CheckScalar(value.ptr());
    return isPlain ? nanobind::borrow(value) : value.attr("item")();
}

}  // namespace extb::python
