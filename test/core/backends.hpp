#pragma once

#include <vector>

#include "core/backends/backend.hpp"

namespace core_test {

inline std::vector<extb::Backend const*> supportedBackends() {
    std::vector<const extb::Backend*> backends;
    for (int i = 0; i < extb::kBackendCount; ++i) {
        if (extb::kBackends[i].isSupported()) backends.push_back(&extb::kBackends[i]);
    }
    return backends;
}

}  // namespace core_test
