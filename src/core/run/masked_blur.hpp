#pragma once

#include <optional>

#include "core/run/executor.hpp"
#include "core/run/views.hpp"

namespace extb {

/// maskedBlur with its arguments checked.
class MaskedBlur {
public:
    MaskedBlur(double sigma, bool fill);

    /// Refuses a mask that is not of the source's size.
    static void checkMaskSize(Extent mask, Extent source);

    /// `source` is a whole image. `mask` has one channel of bytes, and `target` is like the source.
    void apply(const Machine& machine, const ImageView& source, const std::optional<ImageView>& mask,
               const ImageView& target) const;

private:
    double sigma_;
    bool fill_;
};

}  // namespace extb
