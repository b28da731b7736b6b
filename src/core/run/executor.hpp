// Threads and the back end come from the face.
#pragma once

#include <functional>

#include "core/backends/backend.hpp"
#include "core/backends/float_mode.hpp"

namespace extb {

class Executor {
public:
    Executor() = default;
    Executor(const Executor&) = delete;
    Executor& operator=(const Executor&) = delete;
    virtual ~Executor() = default;

    /// The most tasks that are worth making.
    virtual int threads() const = 0;
    /// Less work, as plan/cost.hpp counts, is done sooner than one of its threads wakes. Timed with OpenCV's.
    virtual double leastWorkOfTask() const { return 2e6; }
    /// Calls `task` with each number below `count`, in any order and on any threads, and returns when all are
    /// done. Tasks never wait for each other.
    virtual void run(int count, const std::function<void(int)>& task) const = 0;
};

/// Runs everything on the caller's thread.
inline const Executor& callerOnly() {
    class CallerOnly final : public Executor {
        int threads() const override { return 1; }
        void run(int count, const std::function<void(int)>& task) const override {
            for (int i = 0; i < count; ++i) task(i);
        }
    };
    static const CallerOnly kExecutor;
    return kExecutor;
}

/// What a call runs on.
struct Machine {
    const Backend& backend;
    const Executor& executor;
};

/// Runs the tasks in the library's floating-point mode. A single one runs on the caller's thread.
inline void runTasks(const Executor& executor, int count, const std::function<void(int)>& task) {
    // Inside each task, and not around them all: threads that a pool starts would inherit the mode for good.
    const auto inOurMode = [&task](int i) {
        const FloatModeScope floatMode;
        task(i);
    };
    if (count == 1) return inOurMode(0);
    executor.run(count, inOurMode);
}

}  // namespace extb
