#include "core/engine/rows/border_copies.hpp"

#include <cstring>

#include "core/engine/rows/pixel_size.hpp"

namespace extb {

template <class Size>
void BorderCopies::copyPixels(const Byte* const* from, Byte* const* to, Index rows, Size bytes) const {
    for (const Run run : runs_) {
        for (Index i = 0; i < rows; ++i) {
            const Byte* source = from[i] + run.from;
            Byte* target = to[i] + run.to;
            for (Index k = 0; k < run.count; ++k) {
                std::memcpy(target + k * static_cast<Index>(bytes), source + k * run.step, bytes);
            }
        }
    }
}

void BorderCopies::apply(const Byte* const* from, Byte* const* to, Index rows) const {
    withPixelSize(pixelBytes_, [&](auto size) { copyPixels(from, to, rows, size); });
}

}  // namespace extb
