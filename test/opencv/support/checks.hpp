// Assertions, and the fixture that repeats a test on every back end.
#pragma once

#include <gtest/gtest.h>

#include "support/blurs.hpp"
#include "support/images.hpp"

namespace support {

using ::testing::AssertionResult;

AssertionResult sameBytes(const cv::Mat& actual, const cv::Mat& expected);

/// No sample is further than `tolerance` from the expected one. A NaN is never near.
AssertionResult isNear(const cv::Mat& actual, const cv::Mat& expected, double tolerance);

/// What rounding to `depth`, and the arithmetic before it, may add to the error of a full-range image.
double roundingOf(int depth);
/// The promised error of `blur` on an image of full range, rounding included.
double promisedError(const Blur& blur, int depth);

/// `blur` of `src` is near `reference` on every back end, and their 8-bit results agree.
AssertionResult isNearOnEveryBackend(const Blur& blur, const cv::Mat& src, const cv::Mat& reference,
                                     double tolerance);
/// The same, within its promise.
inline AssertionResult keepsPromise(const Blur& blur, const cv::Mat& src, const cv::Mat& reference) {
    return isNearOnEveryBackend(blur, src, reference, promisedError(blur, src.depth()));
}
inline AssertionResult keepsPromise(const Blur& blur, const cv::Mat& src) {
    return keepsPromise(blur, src, blur.reference(src));
}

enum class Form { Fir, Grid, Moments, RunningSums, BlockSums };
using Forms = std::pair<Form, Form>;  ///< across and down

std::ostream& operator<<(std::ostream& out, Form form);

/// What follows `label` on its line of a plan.
std::string entryOf(const std::string& plan, const std::string& label);

/// What describePlan says that `blur`, which has a filter, does with `src`.
std::string planFor(const Blur& blur, const cv::Mat& src);
Forms formsOf(const Blur& blur, const cv::Mat& src);

/// `call` throws a cv::Exception whose message has all of `words`.
AssertionResult isRefused(const std::function<void()>& call, const std::vector<std::string>& words);

/// Stops at the first failure, which prints its seed. EXTBINOMIAL_TEST_CASES sets their number and
/// EXTBINOMIAL_TEST_SEED the first.
void forEachSeed(const std::function<void(std::uint64_t seed)>& check);

/// Puts the back end and the number of threads back as they were.
class SettingsScope {
public:
    SettingsScope() = default;
    ~SettingsScope();
    SettingsScope(const SettingsScope&) = delete;
    SettingsScope& operator=(const SettingsScope&) = delete;

private:
    std::string backend_ = eb::getBackend();
    int threads_ = cv::getNumThreads();
};

class OnEachBackend : public ::testing::TestWithParam<std::string> {
protected:
    OnEachBackend() { eb::setBackend(GetParam()); }

private:
    SettingsScope scope_;
};

std::string nameOfBackendTest(const ::testing::TestParamInfo<std::string>& info);

}  // namespace support

// NOLINTBEGIN(bugprone-macro-parentheses): it names a class
#define BACKEND_SUITE(Name)                                                                        \
    class Name : public support::OnEachBackend {};                                                 \
    INSTANTIATE_TEST_SUITE_P(, Name, ::testing::ValuesIn(cv::extbinomial::getAvailableBackends()), \
                             support::nameOfBackendTest)
// NOLINTEND(bugprone-macro-parentheses)
