#pragma once

#include "core/run/filter.hpp"

namespace extb {

/// gradient and edgeMagnitude with their arguments checked. Outputs are 32-bit floats of the source's size.
class EdgeFinder {
public:
    EdgeFinder(double sigma, int degree, int borderType);

    /// Each output has the source's channels. One that is left out is not computed.
    void slopes(const Machine& machine, const SourceView& source, const std::optional<ImageView>& dx,
                const std::optional<ImageView>& dy) const;
    /// `target` has one channel.
    void magnitude(const Machine& machine, const SourceView& source, const ImageView& target) const;

private:
    Filter filter_;
};

}  // namespace extb
