#pragma once

#include <nanobind/nanobind.h>

#include "core/run/views.hpp"

namespace extb::python {

enum class Access { Read, Write };

/// An array's memory, which stays where it is while this lives. The package has made it one that the core can
/// use; any other is refused.
class Buffer {
public:
    Buffer(nanobind::handle array, Access access);
    ~Buffer() { PyBuffer_Release(&buffer_); }
    Buffer(const Buffer&) = delete;
    Buffer& operator=(const Buffer&) = delete;

    /// For an array of rows, columns and perhaps channels.
    ImageView image() const;
    /// The same, for an output that must have this size, these channels and this depth.
    ImageView imageLike(const ImageView& wanted) const;

private:
    Depth depth() const;

    Py_buffer buffer_{};
};

}  // namespace extb::python
