#pragma once

#include <atomic>
#include <string>
#include <vector>

#include "core/backends/backend.hpp"

namespace extb {

/// Which back end a face uses: the one selected, else the one that EXTBINOMIAL_BACKEND names, else the
/// fastest. Any thread may use it.
class BackendSelector {
public:
    using Permits = bool (*)(const Backend& backend);

    /// With `permits`, a face withholds back ends that the CPU runs. Once one is permitted, it stays so.
    explicit constexpr BackendSelector(Permits permits = nullptr) : permits_(permits) {}

    /// Slowest first.
    std::vector<std::string> available();
    void select(const std::string& name);
    /// Refuses if it comes to the environment, and that names a back end which is not available.
    const Backend& active();

private:
    int availableCount();
    const Backend& named(const char* argument, const std::string& name);

    Permits permits_;
    std::atomic<int> knownAvailable_{1};
    std::atomic<const Backend*> selected_{nullptr};
    std::atomic<bool> hasReadEnvironment_{false};
};

}  // namespace extb
