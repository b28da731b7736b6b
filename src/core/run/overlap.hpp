// Outputs that lie on their source.
#pragma once

#include <memory>
#include <optional>

#include "core/base/recipe.hpp"
#include "core/run/views.hpp"

namespace extb {

/// Whether the address ranges of two views meet. Rows that only interleave count too.
bool mayOverlap(const ImageView& a, const ImageView& b);
bool mayOverlap(const ArrayView& a, const ArrayView& b);

/// Whether each pixel of one view is the other's own.
bool areSamePixels(const ImageView& a, const ImageView& b);
bool areSameSamples(const ArrayView& a, const ArrayView& b);

/// A view's samples in memory of their own, without gaps.
class DenseCopy {
public:
    explicit DenseCopy(const ArrayView& original);
    const ArrayView& view() const { return view_; }

private:
    std::unique_ptr<Byte[]> memory_;
    ArrayView view_;
};

/// Pixels that are read while outputs are written: the caller's own or, if an output lies on them, a copy.
class SafePixels {
public:
    SafePixels(const ImageView& view, Index left, Index top) : view_(view), plane_(view.at(left, top)) {}
    /// The pixels that `recipe` reads for `region` of `source`.
    SafePixels(const SourceView& source, const Recipe& recipe, Region region);

    void protectFrom(const ImageView& output);
    const Plane& plane() const { return plane_; }

private:
    ImageView view_;
    Plane plane_;
    std::optional<DenseCopy> copy_;
};

}  // namespace extb
