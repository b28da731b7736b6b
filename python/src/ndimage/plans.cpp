#include "ndimage/plans.hpp"

#include <array>
#include <atomic>
#include <mutex>
#include <string>

namespace extb::python {
namespace {

VolumeFilter filterOf(const PlanRequest& request) {
    const double constant = Padding::isNeeded(request.term, request.cval) ? 0 : request.cval;
    std::vector<AxisFilter> filters(request.shape.size());
    for (const auto& [axis, filter] : request.term) {
        filters.at(axis) = filter;
        filters[axis].constant = constant;
    }
    const Job& job = request.job;
    // A small weight magnifies the error of a mean, so integers are blurred as exactly as floats.
    const Depth real = isEither(request.depths, Depth::F64) ? Depth::F64 : Depth::F32;
    const Depths depths = job.takesMeans ? Depths{real, real} : request.depths;
    const bool isDerivative = hasDerivative(request.term);
    Promise promise =
        promiseOf(depths, job.standsIn ? onlyIfLooser(job.tolerance, depths, isDerivative) : job.tolerance,
                  isDerivative);
    // scipy sums in doubles. Plain sums of floats are a few times as far off, which moves the near ties that
    // programs decide. A pivot mends that, but a mean can have none.
    if (promise.isFaithful) promise.mostPlainTaps = 0;
    if (!job.takesMeans) return {request.shape, filters, depths, promise};
    if (promise.isFaithful && isReal(request.depths.output)) promise.narrowestWork = WorkType::Double;
    return {request.shape, filters, depths, forMeans(promise, request.depths.output, filters, job.fills),
            true};
}

/// Its bytes, in which a NaN equals itself.
std::string keyOf(const PlanRequest& request) {
    constexpr std::size_t kUsualBytes = 192;
    std::string key;
    key.reserve(kUsualBytes);
    const auto add = [&key](auto... numbers) {
        (key.append(reinterpret_cast<const char*>(&numbers), sizeof numbers), ...);
    };
    const Job& job = request.job;
    add(request.depths, request.cval, job.tolerance, job.standsIn, job.takesMeans, job.fills,
        request.term.size());
    for (const auto& [axis, filter] : request.term) {
        add(axis, filter.sigma, filter.radius, filter.order, filter.border);
    }
    for (const Index length : request.shape) add(length);
    return key;
}

struct Entry {
    std::string key;
    std::mutex planning;  ///< so that threads which want one plan make it once, and others need not wait
    std::optional<Plan> plan;
};

class RecentEntries {
public:
    std::shared_ptr<Entry> entryFor(std::string key) {
        const std::size_t hash = std::hash<std::string>()(key);
        const std::lock_guard lock(mutex_);
        Slot* oldest = slots_.data();
        for (Slot& slot : slots_) {
            if (slot.hash == hash && slot.entry && slot.entry->key == key) {
                slot.lastUse = ++uses_;
                return slot.entry;
            }
            if (slot.lastUse < oldest->lastUse) oldest = &slot;
        }
        *oldest = {hash, ++uses_, std::make_shared<Entry>()};
        oldest->entry->key = std::move(key);
        return oldest->entry;
    }

    std::size_t count() {
        const std::lock_guard lock(mutex_);
        return std::count_if(slots_.begin(), slots_.end(),
                             [](const Slot& slot) { return slot.entry != nullptr; });
    }

private:
    struct Slot {
        std::size_t hash = 0;
        std::uint64_t lastUse = 0;
        std::shared_ptr<Entry> entry;
    };

    std::mutex mutex_;
    std::array<Slot, 64> slots_;
    std::uint64_t uses_ = 0;
};

/// Never deleted, as a daemon thread may still call while the process ends.
RecentEntries& recentEntries() {
    static auto* const kEntries = new RecentEntries;
    return *kEntries;
}

std::atomic<std::size_t> plansMade{0};

}  // namespace

Plan::Plan(const PlanRequest& request) : filter(filterOf(request)) {
    if (Padding::isNeeded(request.term, request.cval)) {
        padding.emplace(request.term, request.cval, request.shape);
    }
    ++plansMade;
}

std::shared_ptr<const Plan> planFor(const PlanRequest& request) {
    const std::shared_ptr<Entry> entry = recentEntries().entryFor(keyOf(request));
    const std::lock_guard lock(entry->planning);
    return {entry, entry->plan ? &*entry->plan : &entry->plan.emplace(request)};
}

std::pair<std::size_t, std::size_t> planCounts() {
    return {plansMade, recentEntries().count()};
}

}  // namespace extb::python
