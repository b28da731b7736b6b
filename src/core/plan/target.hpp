// What a plan must achieve, whatever the image's size.
#pragma once

#include <optional>

#include "core/plan/boxes.hpp"
#include "core/plan/gaussian.hpp"
#include "core/plan/tolerance.hpp"

namespace extb {

using AxisShape = std::variant<GaussianShape, std::vector<Box>>;

struct AxisRequest {
    AxisShape shape;
    Border border = Border::Reflect101;
};

/// A blur as a caller describes it.
struct Request {
    AxisRequest x;
    AxisRequest y;
    Depths depths;
    Promise promise{};
    bool needsRealWork = false;  ///< what follows the blur cannot use fixed work
};

struct AxisTarget {
    Fir kernel;
    Index nominalSize = 1;  ///< the kernel's size before taps that underflow were dropped
    Border border = Border::Reflect101;
    /// Set for a Gaussian that other stages may stand in for.
    std::optional<double> sigma{};
    /// Set for a kernel that is to run as a chain.
    std::optional<std::vector<Box>> boxes{};
};

/// A request with its kernels worked out.
struct Target {
    AxisTarget x;
    AxisTarget y;
    Depths depths;
    Tolerance tolerance;  ///< of each axis, before they trade
    WorkType narrowest;   ///< the first work type to try
    /// Set if the kernels must be applied directly and without any rounding, which this type can do.
    std::optional<WorkType> bitExactWork;
};

Target targetOf(const Request& request);

}  // namespace extb
