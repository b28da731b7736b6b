#pragma once

#include <memory>

#include "core/run/executor.hpp"
#include "core/run/settings.hpp"
#include "core/run/views.hpp"

namespace extb {

/// How a part of an image is planned.
enum class Parts {
    AsWhole,  ///< so that it gets the very crop of the whole's blur
    /// The same for 8U. At other depths, one that is too small to repay the whole's search goes without.
    BySize,
};

/// Plans it, and writes `target`.
void applyRequest(const Request& request, Parts parts, const Machine& machine, const SourceView& source,
                  const ImageView& target);

/// Blurs as its settings say. Many threads may use one filter at once.
class Filter {
public:
    explicit Filter(const Settings& settings, Parts parts = Parts::AsWhole)
        : settings_(settings), parts_(parts) {}

    const Settings& settings() const { return settings_; }

    /// `target` has the source's size and channels, and any depth.
    void apply(const Machine& machine, const SourceView& source, const ImageView& target) const;

    std::shared_ptr<const Recipe> recipeFor(Depths depths, Extent wholeSize, int channels) const;
    /// See windowOf.
    Extent window(Depths depths) const;

private:
    Request request(Depths depths) const;

    Settings settings_;
    Parts parts_;
};

/// What `filter` does with an image of this size and type, for people to read.
std::string describePlan(const Filter& filter, const Backend& backend, Extent size, int channels,
                         Depth depth);

}  // namespace extb
