// All that the planner knows about a form. Each form has one file here. A form without rules does not
// compile, and nor do rules with one left out.
#pragma once

#include <functional>
#include <string>

#include "core/base/recipe.hpp"

namespace extb {

/// Bounds on what a form's arithmetic loses, as shares of full scale.
struct Rounding {
    double onAnyImage;
    double onFlatImage;
    Index longestSum;  ///< in terms, of those sums that a flat image does not leave at zero
};

/// Takes an output's position and the weights of its inputs, which need not be symmetric.
using UseKernel = std::function<void(Index position, const Fir& kernel)>;

template <class Form>
class Rules {
public:
    /// In a few words, with its sizes.
    virtual std::string describe(const Form& form) const = 0;

    /// For each of the outputs `out`, as cost.hpp counts. The inputs before and after them count too.
    virtual double cost(const Form& form, const Axis& axis, Span out) const = 0;
    /// Rows of sums that a vertical stage visits for every batch, and so should find in the cache.
    virtual Index rowsOfState(const Form& form) const = 0;

    /// No output reads further than this from its own position.
    virtual Index reach(const Form& form) const = 0;
    /// Outputs this far apart have the same weights.
    virtual int period(const Form& form) const = 0;
    /// Calls `use` for each output of one period. Asymmetric block moments go by their fit's bounds alone.
    virtual void forEachPhase(const Form& form, const UseKernel& use) const = 0;

    /// Whether the kernels are built for it in `work`.
    virtual bool runsIn(const Form& form, WorkType work) const = 0;
    /// Rounds the weights to those that fixed work can hold, keeping a flat image flat.
    virtual void roundToFixed(Form& form) const = 0;
    /// It is HUGE_VAL where `work` cannot renormalise this axis.
    virtual Rounding rounding(const Form& form, const Axis& axis, WorkType work) const = 0;

    virtual Renormalization renormalization(const Form& form, const Axis& axis, Formats formats,
                                            bool isHorizontal) const = 0;
    /// Changes weights by their last bits, where needed, so that a float image within 0 to 1 stays within it.
    virtual void keepWithinOne(Form& form, WorkType work) const = 0;
    /// Multiplies every result by `gain`, which gives a kernel its scale.
    virtual void multiply(Form& form, double gain) const = 0;

protected:
    ~Rules() = default;
};

const Rules<Fir>& rulesOf(const Fir& form);
const Rules<CoarseGrid>& rulesOf(const CoarseGrid& form);
const Rules<BlockMoments>& rulesOf(const BlockMoments& form);
const Rules<Chain>& rulesOf(const Chain& form);

/// Calls `use(rules, form)` with the form of an AxisRecipe, which may be constant or not.
template <class AnyAxisRecipe, class Use>
auto withRules(AnyAxisRecipe& recipe, const Use& use) {
    return match(recipe.form, [&](auto& form) { return use(rulesOf(form), form); });
}

inline double costOf(const AxisRecipe& recipe, Span out) {
    return withRules(recipe, [&](auto& rules, auto& form) { return rules.cost(form, recipe.axis, out); });
}

inline Index reachOf(const AxisRecipe& recipe) {
    return withRules(recipe, [](auto& rules, auto& form) { return rules.reach(form); });
}

inline int periodOf(const AxisRecipe& recipe) {
    return withRules(recipe, [](auto& rules, auto& form) { return rules.period(form); });
}

inline void forEachPhase(const AxisRecipe& recipe, const UseKernel& use) {
    withRules(recipe, [&](auto& rules, auto& form) { rules.forEachPhase(form, use); });
}

inline void roundWeights(AxisRecipe& recipe, WorkType work) {
    if (work == WorkType::Fixed) withRules(recipe, [](auto& rules, auto& form) { rules.roundToFixed(form); });
}

inline Rounding roundingOf(const AxisRecipe& recipe, WorkType work) {
    return withRules(recipe,
                     [&](auto& rules, auto& form) { return rules.rounding(form, recipe.axis, work); });
}

}  // namespace extb
