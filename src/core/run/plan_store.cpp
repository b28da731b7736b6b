#include "core/run/plan_store.hpp"

#include <mutex>

#ifndef _WIN32
#include <pthread.h>
#endif

#include "core/backends/float_mode.hpp"
#include "core/plan/planner.hpp"

namespace extb {
namespace {

constexpr std::size_t kMostPlans = 64;
/// Of all kept kernels. A plan takes some tens of bytes for each.
constexpr Index kMostTaps = 500000;

/// What serves images of every size.
struct Groundwork {
    std::shared_ptr<const Target> target;
    std::shared_ptr<const Shortcuts> shortcuts;  ///< null until an image has needed them
};

/// It adds to `groundwork` what that lacks.
Recipe planOn(Groundwork& groundwork, const Lengths& lengths, bool searches) {
    const Target& target = *groundwork.target;
    // Shortcuts that are at hand are not used for a small image: its bytes would depend on the past.
    if (!searches) return planRecipe(target, noShortcuts(target), lengths);
    if (outgrows(target, lengths)) return planRecipe(target, findShortcuts(target, &lengths), lengths);
    if (!groundwork.shortcuts) groundwork.shortcuts = std::make_shared<Shortcuts>(findShortcuts(target));
    return planRecipe(target, *groundwork.shortcuts, lengths);
}

struct Plan {
    Plan(Request itsRequest, Lengths itsLengths, std::optional<Extent> part, Groundwork itsGroundwork)
        : request(std::move(itsRequest)),
          lengths(std::move(itsLengths)),
          groundwork(std::move(itsGroundwork)),
          isSearched(isWorthSearching(*groundwork.target, lengths, part)),
          recipe(planOn(groundwork, lengths, isSearched)) {}

    Request request;
    Lengths lengths;
    Groundwork groundwork;
    bool isSearched;
    Recipe recipe;
};

using PlanPtr = std::shared_ptr<const Plan>;

Index tapsOf(const Plan& plan) {
    const Target& target = *plan.groundwork.target;
    Index taps = 0;
    for (std::size_t i = 0; i < axisCount(target); ++i) taps += along(target, i).nominalSize;
    return taps;
}

struct Store {
    std::vector<PlanPtr> plans;  ///< the latest used last
    Index taps = 0;
    std::size_t made = 0;
};

/// It is never held while planning, so no thread waits long, and none is waited for that a fork leaves
/// behind.
std::mutex storeMutex;
/// Never deleted, as a thread may still call while the process ends.
Store* theStore = nullptr;

#ifndef _WIN32
[[maybe_unused]] const int kForkHandlers =
    pthread_atfork([] { storeMutex.lock(); }, [] { storeMutex.unlock(); }, [] { storeMutex.unlock(); });
#endif

template <class Use>
auto withStore(const Use& use) {
    const std::lock_guard lock(storeMutex);
    if (theStore == nullptr) theStore = new Store;
    return use(*theStore);
}

/// If there is none, `groundwork` gets what the plans for other sizes have.
PlanPtr findPlan(const Request& request, const Lengths& lengths, std::optional<Extent> part,
                 Groundwork& groundwork) {
    return withStore([&](Store& store) -> PlanPtr {
        for (auto kept = store.plans.rbegin(); kept != store.plans.rend(); ++kept) {
            const Plan& plan = **kept;
            if (!(plan.request == request)) continue;
            if (plan.lengths == lengths &&
                plan.isSearched == isWorthSearching(*plan.groundwork.target, lengths, part)) {
                std::rotate(store.plans.rbegin(), kept, kept + 1);
                return store.plans.back();
            }
            if (!groundwork.shortcuts) groundwork = plan.groundwork;
        }
        return nullptr;
    });
}

void keep(const PlanPtr& plan) {
    withStore([&](Store& store) {
        std::vector<PlanPtr>& plans = store.plans;
        plans.push_back(plan);
        store.taps += tapsOf(*plan);
        ++store.made;
        while (plans.size() > kMostPlans || (store.taps > kMostTaps && plans.size() > 1)) {
            store.taps -= tapsOf(*plans.front());
            plans.erase(plans.begin());
        }
    });
}

PlanPtr planFor(const Request& request, const Lengths& lengths, std::optional<Extent> part) {
    const FloatModeScope floatMode;
    Groundwork groundwork;
    if (PlanPtr kept = findPlan(request, lengths, part, groundwork)) return kept;
    if (!groundwork.target) groundwork.target = std::make_shared<Target>(targetOf(request));
    PlanPtr plan = std::make_shared<Plan>(request, lengths, part, std::move(groundwork));
    keep(plan);
    return plan;
}

}  // namespace

std::shared_ptr<const Recipe> recipeFor(const Request& request, const Lengths& lengths,
                                        std::optional<Extent> part) {
    const PlanPtr plan = planFor(request, lengths, part);
    return {plan, &plan->recipe};
}

Extent windowFor(const Request& request) {
    const Index endless = endlessAxis(Border::Constant).length;
    const Groundwork groundwork = planFor(request, {endless, endless}, std::nullopt)->groundwork;
    return windowOf(*groundwork.target, *groundwork.shortcuts);
}

PlanCounts planCounts() {
    return withStore([](Store& store) { return PlanCounts{store.made, store.plans.size()}; });
}

}  // namespace extb
