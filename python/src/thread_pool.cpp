#include "thread_pool.hpp"

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <memory>
#include <mutex>
#include <thread>
#include <vector>

namespace extb::python {

/// A caller works on its own tasks, so it never waits for a worker that is busy or could not be started.
class ThreadPool {
public:
    void run(int count, int helpers, const std::function<void(int)>& task) {
        Job job{task, count};
        std::unique_lock lock(mutex_);
        open_.push_back(&job);
        startWorkers(helpers);
        for (int i = 0; i < helpers; ++i) jobOpened_.notify_one();
        while (job.started < count) runNext(job, lock);
        job.done.wait(lock, [&] { return job.finished == count; });
    }

private:
    struct Job {
        const std::function<void(int)>& task;
        int count;
        int started = 0;
        int finished = 0;
        std::condition_variable done{};
    };

    void startWorkers(int wanted) {
        try {
            for (; workers_ < wanted; ++workers_) std::thread([this] { work(); }).detach();
        } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): fewer threads do the same work
        }
    }

    void work() {
        std::unique_lock lock(mutex_);
        for (;;) {
            jobOpened_.wait(lock, [this] { return !open_.empty(); });
            runNext(*open_.front(), lock);
        }
    }

    void runNext(Job& job, std::unique_lock<std::mutex>& lock) {
        const int index = job.started++;
        if (job.started == job.count) open_.erase(std::find(open_.begin(), open_.end(), &job));
        lock.unlock();
        job.task(index);
        lock.lock();
        if (++job.finished == job.count) job.done.notify_one();
    }

    std::mutex mutex_;
    std::condition_variable jobOpened_;
    std::vector<Job*> open_;  ///< jobs with tasks that have not started
    int workers_ = 0;
};

namespace {

/// Never deleted: workers may still be waiting in it when the process ends.
std::atomic<ThreadPool*> sharedPool{nullptr};

}  // namespace

PoolExecutor::PoolExecutor(int threads) : threads_(threads), pool_(sharedPool) {
    if (pool_ != nullptr) return;
    auto made = std::make_unique<ThreadPool>();
    // Another thread may have made one meanwhile, and `pool_` then becomes that.
    if (sharedPool.compare_exchange_strong(pool_, made.get())) pool_ = made.release();
}

void PoolExecutor::run(int count, const std::function<void(int)>& task) const {
    pool_->run(count, std::min(count, threads_) - 1, task);
}

void forgetThreadPool() {
    sharedPool = nullptr;
}

}  // namespace extb::python
