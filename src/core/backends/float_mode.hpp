#pragma once

#include <cstdint>

namespace extb {

/// While it lives, this thread rounds to nearest, traps nothing and treats denormals as zero (they can
/// be a hundred times slower). The caller's mode comes back afterwards.
class FloatModeScope {
public:
    FloatModeScope();
    ~FloatModeScope();
    FloatModeScope(const FloatModeScope&) = delete;
    FloatModeScope& operator=(const FloatModeScope&) = delete;

private:
    std::uint64_t saved_;
};

}  // namespace extb
