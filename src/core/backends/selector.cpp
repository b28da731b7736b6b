#include "core/backends/selector.hpp"

#include <cstdlib>

#include "core/base/errors.hpp"

namespace extb {

int BackendSelector::availableCount() {
    int count = knownAvailable_;
    while (count < kBackendCount && kBackends[count].isSupported() &&
           (permits_ == nullptr || permits_(kBackends[count]))) {
        knownAvailable_ = ++count;
    }
    return count;
}

std::vector<std::string> BackendSelector::available() {
    std::vector<std::string> names(static_cast<std::size_t>(availableCount()));
    for (std::size_t i = 0; i < names.size(); ++i) names[i] = kBackends[i].name;
    return names;
}

const Backend& BackendSelector::named(const char* argument, const std::string& name) {
    std::string names;
    for (int i = 0; i < availableCount(); ++i) {
        if (name == kBackends[i].name) return kBackends[i];
        names += (i == 0 ? "" : ", ") + std::string(kBackends[i].name);
    }
    refuse(argument, "\"" + name + "\"", "a back end that this CPU runs: " + names);
}

void BackendSelector::select(const std::string& name) {
    selected_ = &named("the backend's name", name);
}

const Backend& BackendSelector::active() {
    if (selected_ == nullptr && !hasReadEnvironment_) {
        constexpr const char* kVariable = "EXTBINOMIAL_BACKEND";
        if (const char* name = std::getenv(kVariable); name != nullptr && *name != '\0') {
            const Backend* none = nullptr;  // another thread may have selected one meanwhile
            selected_.compare_exchange_strong(none, &named(kVariable, name));
        }
        hasReadEnvironment_ = true;
    }
    const Backend* selected = selected_;
    return selected != nullptr ? *selected : kBackends[availableCount() - 1];
}

}  // namespace extb
