#include "backend_choice.hpp"

#include <atomic>
#include <cstdlib>

#include "arguments.hpp"
#include "backends/backend.hpp"
#include "opencv2/extbinomial/backend.hpp"

namespace cv::extbinomial {
namespace detail {
namespace {

constexpr const char* kEnvironmentVariable = "EXTBINOMIAL_BACKEND";
constexpr int kUnset = -1;

std::atomic<int> selected{kUnset};

/// The CPU runs this many of kBackends. OpenCV denies every feature while setUseOptimized is off, so the best
/// answer so far is kept.
int supportedCount() {
    static std::atomic<int> known{1};
    int count = known;
    while (count < kBackendCount && kBackends[count].isSupported()) known = ++count;
    return count;
}

// Asks before a program can turn the optimisations off.
[[maybe_unused]] const int kSupportedAtStart = supportedCount();

int indexOf(const char* argument, const String& name) {
    String names;
    for (int i = 0; i < supportedCount(); ++i) {
        if (name == kBackends[i].name) return i;
        names += (i == 0 ? "" : ", ") + String(kBackends[i].name);
    }
    refuse(argument, "\"" + name + "\"", "a back end that this CPU runs: " + names);
}

int indexFromEnvironment() {
    const char* name = std::getenv(kEnvironmentVariable);  // NOLINT(concurrency-mt-unsafe): read once
    return name != nullptr && *name != '\0' ? indexOf(kEnvironmentVariable, name) : kUnset;
}

int activeIndex() {
    if (!useOptimized()) return 0;
    if (const int index = selected; index != kUnset) return index;
    static const int kFromEnvironment = indexFromEnvironment();
    return kFromEnvironment != kUnset ? kFromEnvironment : supportedCount() - 1;
}

}  // namespace

void checkBackend() {
    activeIndex();
}

KernelSet chooseKernels(const Recipe& recipe, Index rowSamples) {
    int index = activeIndex();
    while (kBackends[index].minWidth > rowSamples) --index;
    return kBackends[index].kernels(recipe.depth, recipe.lanes);
}

}  // namespace detail

std::vector<String> getAvailableBackends() {
    std::vector<String> names(static_cast<std::size_t>(detail::supportedCount()));
    for (std::size_t i = 0; i < names.size(); ++i) names[i] = detail::kBackends[i].name;
    return names;
}

String getBackend() {
    return detail::kBackends[detail::activeIndex()].name;
}

void setBackend(const String& name) {
    detail::selected = detail::indexOf("the backend's name", name);
}

}  // namespace cv::extbinomial
