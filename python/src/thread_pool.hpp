#pragma once

#include "core/run/executor.hpp"

namespace extb::python {

class ThreadPool;

/// Up to `threads` threads for one call: the caller's, and workers that all calls of this process share.
class PoolExecutor final : public Executor {
public:
    explicit PoolExecutor(int threads);

    int threads() const override { return threads_; }
    /// Its threads sleep between calls. Timed on a Zen 3, a second one pays from about 90 microseconds of
    /// work.
    double leastWorkOfTask() const override { return 4e6; }
    void run(int count, const std::function<void(int)>& task) const override;

private:
    int threads_;
    ThreadPool* pool_;
};

/// For the child of a fork, which has none of its parent's workers, and perhaps a lock that one of them held.
void forgetThreadPool();

}  // namespace extb::python
