// Deep in a hole, a mean rests on the kernel's last taps alone. A coarse grid has those wrong, and reaches
// past the radius. So where its weight is faint, faithful stages take its place. They are several times as
// slow, and run only for the rows and columns that need them.
#pragma once

#include <deque>
#include <functional>

#include "core/engine/rows/row_buffer.hpp"

namespace extb {

/// Two stages that write the same region, in real work.
struct Fraction {
    StagePtr sums;
    StagePtr weights;
};

class FaintMeans {
public:
    /// Makes the faithful stages, in contexts like the two that it was given.
    using Build =
        std::function<Fraction(const StageContext& ofSums, const StageContext& ofWeights, Region region)>;

    /// `recipe` and `kernels` are those of the faithful stages, whose work may be wider than `context`'s.
    FaintMeans(const StageContext& context, const Recipe& recipe, const KernelSet& kernels, Region region,
               const Build& build);

    /// Of row `y`, where the weights are faint. Rows come in order.
    void replace(Index y, Byte* sums, Byte* weights);

private:
    struct Strip {
        Strip(const StageContext& outerOfSums, const StageContext& outerOfWeights, Region region,
              const Build& build);

        std::vector<RowBuffer*> buffers;
        StageContext ofSums;
        StageContext ofWeights;
        Fraction stages;  ///< until the buffers have taken them
        RowBuffer sums;
        RowBuffer weights;
        Index nextRow = -1;
    };

    template <class Faithful, class Real>
    void replaceIn(Strip& strip, Index y, Real* sums, Real* weights) const;

    const StageContext& context_;
    KernelSet ofWeights_;
    std::deque<Strip> strips_;
};

}  // namespace extb
