#include "core/plan/direct.hpp"

#include "core/plan/fold.hpp"
#include "core/plan/response.hpp"
#include "core/plan/rounding.hpp"

namespace extb {

std::optional<AxisRecipe> directFir(const Fir& kernel, const Axis& axis, WorkType work,
                                    const Tolerance& tolerance) {
    AxisRecipe recipe{axis, trimTails(kernel, tolerance.negligible())};
    if (work == WorkType::Double) return recipe;
    roundWeights(recipe.form, work);
    const bool isSurelyClose = work != WorkType::Fixed || kernel.terms() <= Tolerance::kShortFirTerms;
    const double kernelError = isSurelyClose ? 2 * tolerance.negligible() : worstError(recipe, kernel);
    if (!tolerance.admits(recipe, work, kernelError)) return std::nullopt;
    return recipe;
}

}  // namespace extb
