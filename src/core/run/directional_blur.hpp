#pragma once

#include "core/base/border.hpp"
#include "core/plan/directional.hpp"
#include "core/run/executor.hpp"
#include "core/run/views.hpp"

namespace extb {

/// directionalBlur with its arguments checked.
class DirectionalBlur {
public:
    DirectionalBlur(double sigmaAlong, double sigmaAcross, double angle, int borderType);

    /// `target` has the source's size, channels and depth.
    void apply(const Machine& machine, const SourceView& source, const ImageView& target) const;

private:
    Ellipse ellipse_;
    Border border_;
};

}  // namespace extb
