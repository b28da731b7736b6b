// Picks the cheapest stages and lane type that keep the promised accuracy.
#pragma once

#include <optional>

#include "plan/boxes.hpp"
#include "plan/gaussian.hpp"
#include "plan/tolerance.hpp"

namespace cv::extbinomial::detail {

enum class Direction { Across, Down };

struct GaussianShapes {
    GaussianShape x;
    GaussianShape y;
};

struct ChainShapes {
    std::vector<Box> x;
    std::vector<Box> y;
};

struct Goal {
    Depth depth = Depth::U8;
    Border border = Border::Reflect101;
    Accuracy accuracy = Accuracy::Default;
    bool needsRealLanes = false;  ///< what follows the blur cannot work in fixed lanes
};

/// Keeps what it has worked out, so it must not be shared between threads.
class Planner {
public:
    Planner(const GaussianShapes& shapes, Goal goal);
    Planner(const ChainShapes& shapes, Goal goal);

    /// The recipe for a whole image of this size. It does not depend on the part that is blurred.
    Recipe plan(Index width, Index height);

    /// The width of a window, on an image of any size, that holds every pixel a result depends on.
    Index window(Direction direction);

private:
    /// Stages that come close enough to a Gaussian on an endless axis, in `lanes` or wider ones.
    struct Shortcut {
        AxisRecipe stages;
        Lanes lanes;
    };

    struct Target {
        Fir kernel;
        Index nominalSize = 1;
        double sigma = 0;        ///< of a Gaussian that may take a shortcut, else 0
        std::vector<Box> boxes;  ///< of a chain that is longer than a few taps
        std::optional<Shortcut> shortcut;
        std::optional<Tolerance> budget;  ///< this axis' share where shortcuts are taken
    };

    struct Choice {
        AxisRecipe recipe;
        double cost = 0;
        bool isCompromise = false;  ///< wider lanes would allow cheaper stages
    };

    Target& target(Direction direction) { return direction == Direction::Across ? x_ : y_; }
    std::optional<Shortcut> findShortcut(const Target& target, const Tolerance& tolerance) const;
    Tolerance budgetAcross() const;
    void findShortcuts();
    std::optional<AxisRecipe> indirectStages(const Target& target, const Axis& axis, Lanes lanes) const;
    std::optional<Choice> choose(Direction direction, const Axis& axis, const Fir& folded, Lanes lanes,
                                 bool takesShortcuts, double laterCost);

    Goal goal_;
    Tolerance tolerance_;
    Lanes narrowest_;
    Target x_;
    Target y_;
};

}  // namespace cv::extbinomial::detail
