#include "buffer.hpp"

#include <climits>
#include <string_view>

#include "core/base/errors.hpp"

namespace extb::python {
namespace {

void require(bool holds, const char* expected) {
    if (!holds) refuse("an array", "of another kind", expected);
}

}  // namespace

Buffer::Buffer(nanobind::handle array, Access access) {
    if (PyObject_GetBuffer(array.ptr(), &buffer_,
                           access == Access::Write ? PyBUF_RECORDS : PyBUF_RECORDS_RO) != 0) {
        throw nanobind::python_error();
    }
}

/// NumPy puts a prefix before the letter if the samples are swapped or not aligned.
Depth Buffer::depth() const {
    constexpr std::string_view kLetters = "BHhfd";  // in the order of Depth
    const std::string_view format = buffer_.format;
    require(format.size() == 1 && kLetters.find(format) != std::string_view::npos,
            "aligned samples of a depth that can be blurred");
    return static_cast<Depth>(kLetters.find(format));
}

ImageView Buffer::image() const {
    require(buffer_.ndim == 2 || buffer_.ndim == 3, "2 or 3 dimensions");
    const Index channels = buffer_.ndim == 3 ? buffer_.shape[2] : 1;
    const Extent size{buffer_.shape[1], buffer_.shape[0]};
    require(!size.empty() && channels > 0 && channels <= INT_MAX, "at least one pixel");
    const ImageView view{static_cast<Byte*>(buffer_.buf), buffer_.strides[0], size,
                         static_cast<int>(channels), depth()};
    require((channels == 1 || buffer_.strides[2] == buffer_.itemsize) &&
                (size.width == 1 || buffer_.strides[1] == view.pixelBytes()),
            "contiguous rows");
    return view;
}

ImageView Buffer::imageLike(const ImageView& wanted) const {
    const ImageView view = image();
    require(view.size == wanted.size && view.channels == wanted.channels && view.depth == wanted.depth,
            "the shape and type of the result");
    return view;
}

}  // namespace extb::python
