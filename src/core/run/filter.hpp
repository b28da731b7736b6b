#pragma once

#include <memory>
#include <mutex>

#include "core/plan/planner.hpp"
#include "core/run/executor.hpp"
#include "core/run/settings.hpp"
#include "core/run/views.hpp"

namespace extb {

/// Settings, and the plans made for them so far. Many threads may use one filter at once.
class Filter {
public:
    explicit Filter(const Settings& settings) : settings_(settings) {}

    const Settings& settings() const { return settings_; }

    /// `target` has the source's size and channels, and any depth.
    void apply(const Machine& machine, const SourceView& source, const ImageView& target) const;

    std::shared_ptr<const Recipe> recipeFor(Depths depths, Extent wholeSize, int channels) const;
    /// See windowOf.
    Extent window(Depths depths) const;

    /// For a caller without Settings, which keeps its one recipe itself.
    static Recipe planOnce(const Request& request, const Lengths& lengths);

private:
    struct Plans {
        explicit Plans(const Request& request) : target(targetOf(request)) {}

        Target target;
        std::optional<Shortcuts> shortcuts;    ///< for images of every size, once one has needed them
        std::shared_ptr<const Recipe> latest;  ///< serves frames of the same size
        int latestChannels = 0;

        const Shortcuts& search();
        Recipe plan(const Lengths& lengths);
    };

    template <class Use>
    auto withPlans(Depths depths, const Use& use) const;

    Settings settings_;
    mutable std::mutex mutex_;
    mutable std::vector<Plans> plans_;  ///< one for each pair of depths
};

/// What `filter` does with an image of this size and type, for people to read.
std::string describePlan(const Filter& filter, const Backend& backend, Extent size, int channels,
                         Depth depth);

}  // namespace extb
