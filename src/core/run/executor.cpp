#include "core/run/executor.hpp"

#include "core/backends/float_mode.hpp"

namespace extb {
namespace {

class CallerOnly final : public Executor {
public:
    int threads() const override { return 1; }
    void run(int count, const std::function<void(int)>& task) const override {
        for (int i = 0; i < count; ++i) task(i);
    }
};

}  // namespace

const Executor& callerOnly() {
    static const CallerOnly kExecutor;
    return kExecutor;
}

void runTasks(const Executor& executor, int count, const std::function<void(int)>& task) {
    // Inside each task, and not around them all: threads that a pool starts would inherit the mode for good.
    const auto inOurMode = [&task](int i) {
        const FloatModeScope floatMode;
        task(i);
    };
    if (count == 1) return inOurMode(0);
    executor.run(count, inOurMode);
}

}  // namespace extb
