#include "support/checks.hpp"

#include <array>
#include <cstring>

namespace support {
namespace {

using ::testing::AssertionFailure;
using ::testing::AssertionSuccess;

constexpr std::array kFormNames{"direct FIR", "coarse grid", "block moments", "running sums", "block sums"};

std::string shapeOf(const cv::Mat& image) {
    return cv::format("%dx%d %s", image.cols, image.rows, cv::typeToString(image.type()).c_str());
}

std::uint64_t fromEnvironment(const char* name, std::uint64_t otherwise) {
    const char* text = std::getenv(name);
    return text != nullptr ? std::stoull(text) : otherwise;
}

}  // namespace

void forEachSeed(const std::function<void(std::uint64_t seed)>& check) {
    const std::uint64_t first = fromEnvironment("EXTBINOMIAL_TEST_SEED", 0);
    for (std::uint64_t seed = first; seed < first + fromEnvironment("EXTBINOMIAL_TEST_CASES", 300); ++seed) {
        SCOPED_TRACE(::testing::Message() << "seed " << seed);
        ASSERT_NO_FATAL_FAILURE(check(seed));
    }
}

AssertionResult sameBytes(const cv::Mat& actual, const cv::Mat& expected) {
    if (actual.size() != expected.size() || actual.type() != expected.type()) {
        return AssertionFailure() << shapeOf(actual) << " instead of " << shapeOf(expected);
    }
    for (int y = 0; y < actual.rows; ++y) {
        if (std::memcmp(actual.ptr(y), expected.ptr(y), actual.cols * actual.elemSize()) != 0) {
            return AssertionFailure() << "row " << y << " of " << shapeOf(actual) << " differs. "
                                      << isNear(actual, expected, 0).message();
        }
    }
    return AssertionSuccess();
}

AssertionResult isNear(const cv::Mat& actual, const cv::Mat& expected, double tolerance) {
    if (actual.empty() || actual.size() != expected.size() || actual.channels() != expected.channels()) {
        return AssertionFailure() << shapeOf(actual) << " instead of " << shapeOf(expected);
    }
    cv::Mat a;
    cv::Mat b;
    actual.convertTo(a, CV_64F);
    expected.convertTo(b, CV_64F);
    const int samples = a.cols * a.channels();
    for (int y = 0; y < a.rows; ++y) {
        const auto* got = a.ptr<double>(y);
        const auto* wanted = b.ptr<double>(y);
        for (int i = 0; i < samples; ++i) {
            if (std::abs(got[i] - wanted[i]) <= tolerance) continue;
            return AssertionFailure()
                   << shapeOf(actual) << " at x " << i / a.channels() << ", y " << y << " is " << got[i]
                   << ", not within " << tolerance << " of " << wanted[i];
        }
    }
    return AssertionSuccess();
}

double roundingOf(int depth) {
    return depth == CV_64F ? 1e-12 : depth == CV_32F ? 1e-6 : 0.5 + 1e-6;
}

double promisedError(const Blur& blur, int depth) {
    // An error under 1 before rounding leaves a result at most 1 level from the rounded reference.
    return blur.share(depth) * (whiteOf(depth) - blackOf(depth)) * (1 - 1e-5) + roundingOf(depth);
}

AssertionResult isNearOnEveryBackend(const Blur& blur, const cv::Mat& src, const cv::Mat& reference,
                                     double tolerance) {
    const SettingsScope scope;
    cv::Mat first;
    for (const std::string& backend : eb::getAvailableBackends()) {
        eb::setBackend(backend);
        const cv::Mat result = blur(src);
        if (first.empty()) first = result;
        if (result.type() != src.type()) {
            return AssertionFailure() << blur.name << " gave " << shapeOf(result);
        }
        const bool mustAgree = src.depth() == CV_8U && first.data != result.data;
        AssertionResult check = mustAgree ? sameBytes(result, first) : isNear(result, reference, tolerance);
        if (!check) return check << "\n" << blur.name << " on " << backend;
    }
    return AssertionSuccess();
}

std::ostream& operator<<(std::ostream& out, Form form) {
    return out << kFormNames.at(static_cast<size_t>(form));
}

std::string entryOf(const std::string& plan, const std::string& label) {
    const size_t begin = plan.find(label + ": ");
    if (begin == std::string::npos) return "";
    return plan.substr(begin, plan.find('\n', begin) - begin).substr(label.size() + 2);
}

std::string planFor(const Blur& blur, const cv::Mat& src) {
    cv::Size whole;
    cv::Point corner;
    src.locateROI(whole, corner);
    return eb::describePlan(blur.filter, whole, src.type());
}

Forms formsOf(const Blur& blur, const cv::Mat& src) {
    const std::string plan = planFor(blur, src);
    const auto formAfter = [&](const char* label) {
        const size_t line = plan.find(label);
        const auto isEarlier = [&](const char* a, const char* b) {
            return plan.find(a, line) < plan.find(b, line);
        };
        const auto* name = std::min_element(kFormNames.begin(), kFormNames.end(), isEarlier);
        CV_Assert(plan.find(*name, line) < plan.find('\n', line));
        return static_cast<Form>(name - kFormNames.begin());
    };
    return {formAfter("across:"), formAfter("down:")};
}

AssertionResult isRefused(const std::function<void()>& call, const std::vector<std::string>& words) {
    try {
        call();
    } catch (const cv::Exception& error) {
        for (const std::string& word : words) {
            if (error.err.find(word) == std::string::npos) {
                return AssertionFailure() << "\"" << word << "\" is not in: " << error.err;
            }
        }
        return AssertionSuccess();
    }
    return AssertionFailure() << "nothing was thrown";
}

SettingsScope::~SettingsScope() {
    eb::setBackend(backend_);
    if (cv::getNumThreads() != threads_) cv::setNumThreads(threads_);
}

std::string nameOfBackendTest(const ::testing::TestParamInfo<std::string>& info) {
    std::string name = info.param;
    std::replace(name.begin(), name.end(), '.', '_');
    return name;
}

}  // namespace support
