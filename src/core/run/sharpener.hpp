#pragma once

#include "core/run/filter.hpp"

namespace extb {

/// blurSharpen with its arguments checked.
class Sharpener {
public:
    Sharpener(double sigma, double blurAmount, double sharpenAmount, double threshold, int degree,
              int borderType);

    /// `target` has the source's size, channels and depth.
    void apply(const Machine& machine, const SourceView& source, const ImageView& target) const;

private:
    SharpenAmounts amounts_;
    Filter filter_;
};

}  // namespace extb
