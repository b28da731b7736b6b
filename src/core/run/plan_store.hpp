// The one place where plans are kept: those that the process has used last. Any thread may call at any time,
// also in the child of a fork. What is kept never changes a result.
#pragma once

#include <memory>

#include "core/plan/target.hpp"

namespace extb {

/// With `part`, only that much of an image is to be blurred, and its bytes need not be the whole's.
std::shared_ptr<const Recipe> recipeFor(const Request& request, const Lengths& lengths,
                                        std::optional<Extent> part = std::nullopt);

/// See windowOf.
Extent windowFor(const Request& request);

struct PlanCounts {
    std::size_t made;  ///< so far
    std::size_t kept;
};

PlanCounts planCounts();

}  // namespace extb
