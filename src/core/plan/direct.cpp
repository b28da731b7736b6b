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
    // The tails that were dropped, and in fixed work half a step for each weight. That is quicker than the
    // true error, but too rough for a long kernel.
    const bool isFixed = work == WorkType::Fixed;
    const double roughError = 2 * tolerance.negligible() +
                              (isFixed ? 0.5 * static_cast<double>(kernel.terms()) / kFixedWeightOne : 0);
    const bool isLong = isFixed && kernel.terms() > Tolerance::kShortFirTerms;
    const bool isMagnified = isFixed && axis.border == Border::Renormalize;
    const double kernelError = isLong || isMagnified ? worstError(recipe, kernel) : roughError;
    if (!tolerance.admits(recipe, work, kernelError)) return std::nullopt;
    return recipe;
}

}  // namespace extb
