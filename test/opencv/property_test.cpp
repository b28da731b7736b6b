// Every promise, on random cases.
#include "support/checks.hpp"
#include "support/operations.hpp"
#include "support/random_case.hpp"

namespace support {
namespace {

bool isIsolated(const Blur& blur) {
    return (blur.borderType & cv::BORDER_ISOLATED) != 0;
}

int borderOf(const Blur& blur) {
    return blur.borderType & ~cv::BORDER_ISOLATED;
}

void checkThreadsAndOverlap(RandomCase& test, const Operation& operation, const cv::Mat& expected) {
    cv::setNumThreads(test.draw(2, 8));
    ASSERT_TRUE(sameBytes(operation(test.src()), expected));
    if (expected.type() != test.src().type()) return;

    const cv::Mat parent = test.parent().clone();
    const cv::Rect target = test.oneIn(2) ? test.area() : test.drawArea(test.area().size());
    operation.apply(parent(test.area()), parent(target));
    ASSERT_TRUE(sameBytes(parent(target), expected)) << "into " << target;
    test.parent()(target).copyTo(parent(target));
    ASSERT_TRUE(sameBytes(parent, test.parent())) << "outside " << target;
}

void checkThreadsOfBlur(RandomCase& test, const cv::Mat& expected) {
    checkThreadsAndOverlap(test, {test.blur().name, test.blur().apply, true, {}}, expected);
}

void checkRoiAndStream(RandomCase& test, const cv::Mat& expected) {
    const Blur& blur = test.blur();
    const cv::Mat whole = (isIsolated(blur) ? test.src() : test.parent()).clone();
    const cv::Mat wholeResult = blur(whole);
    if (isIsolated(blur)) {
        ASSERT_TRUE(sameBytes(expected, wholeResult));
    } else if (whole.depth() == CV_8U) {
        ASSERT_TRUE(sameBytes(expected, wholeResult(test.area())));
    }
    if (!blur.filter || borderOf(blur) == cv::BORDER_WRAP) return;
    const int largest = test.oneIn(3) ? 2 : whole.rows;
    ASSERT_TRUE(sameBytes(streamed(*blur.filter, whole, [&] { return test.draw(0, largest); }), wholeResult));
}

double drawLevel(RandomCase& test, int depth) {
    return depth >= CV_32F ? test.draw(-9999, 9999) / 7.0
                           : test.draw(cvRound(blackOf(depth)), cvRound(whiteOf(depth)));
}

void checkLevels(RandomCase& test, const cv::Mat& expected) {
    const int depth = expected.depth();
    double least = 0;
    cv::minMaxLoc(expected.reshape(1), &least);
    ASSERT_GE(least, blackOf(depth));
    if (borderOf(test.blur()) == cv::BORDER_CONSTANT) return;
    const double level = drawLevel(test, depth);
    const cv::Mat src = flat(test.parent().size(), expected.type(), level)(test.area());
    ASSERT_TRUE(isNear(test.blur()(src), src, depth >= CV_32F ? 1e-6 * std::abs(level) : 0));
}

void checkLocality(RandomCase& test, const Operation& operation, cv::Point halo, const cv::Mat& expected) {
    if (test.src().depth() < CV_32F || borderOf(test.blur()) == cv::BORDER_WRAP) return;
    const cv::Mat parent = test.parent().clone();
    const cv::Rect spot = test.drawArea({1, 1});
    parent(spot).reshape(1).setTo(std::array<double, 3>{NAN, INFINITY, 1e30}[test.draw(0, 2)]);
    const cv::Mat result = operation(parent(test.area()));
    const cv::Rect reached = (cv::Rect(spot.tl() - halo, spot.br() + halo) & test.area()) - test.area().tl();
    if (!reached.empty()) expected(reached).copyTo(result(reached));
    ASSERT_TRUE(sameBytes(result, expected)) << "with a wild value at " << spot.tl();
}

void checkLocalityOfBlur(RandomCase& test, const cv::Mat& expected) {
    const Blur& blur = test.blur();
    if (!blur.filter) return;
    checkLocality(test, {blur.name, blur.apply, true, {}}, blur.filter->getKernelSize(expected.depth()) / 2,
                  expected);
}

void checkEdgesAndSharpening(RandomCase& test, const cv::Mat& /*expected*/) {
    const Blur& blur = test.blur();
    if (!blur.filter || !blur.filter->getStep().empty() || !test.oneIn(3)) return;
    const cv::Mat src = test.src();
    const double sigma = blur.filter->getSigmaX();
    const int degree = blur.filter->getDegree();
    const double range = whiteOf(src.depth()) - blackOf(src.depth());

    // With a sharpening amount of -1 the formula is the blur itself.
    const Blur round = filterOf(sigma, 0, degree, blur.borderType);
    cv::Mat result;
    eb::blurSharpen(src, result, sigma, 0, -1, 0, degree, blur.borderType);
    ASSERT_TRUE(isNear(result, round.reference(src), promisedError(round, src.depth())));

    if (degree == eb::DEGREE_AUTO) return;
    const Gradient expected = gradientOf(src, chainKernel(sigma, degree), blur.borderType);
    Gradient actual;
    eb::gradient(src, actual.dx, actual.dy, sigma, degree, blur.borderType);
    eb::edgeMagnitude(src, actual.magnitude, sigma, degree, blur.borderType);
    ASSERT_TRUE(isNear(actual.dx, expected.dx, 1e-5 * range));
    ASSERT_TRUE(isNear(actual.dy, expected.dy, 1e-5 * range));
    ASSERT_TRUE(isNear(actual.magnitude, expected.magnitude, 1e-5 * range));
}

/// The promises that all functions share, for one of them. Their own tests hold them against references.
void checkAnotherFunction(RandomCase& test, const cv::Mat& /*expected*/) {
    const int border = test.blur().borderType;
    const std::vector<Operation> all = operations(test.drawSigma(), border, {});
    const Operation& operation = all[test.draw(1, static_cast<int>(all.size()) - 1)];
    SCOPED_TRACE(operation.name);
    const cv::Mat src = test.src();
    cv::setNumThreads(1);
    const cv::Mat expected = operation(src);
    ASSERT_NO_FATAL_FAILURE(checkThreadsAndOverlap(test, operation, expected));
    if (isIsolated(test.blur()) || !operation.readsParent) {
        ASSERT_TRUE(sameBytes(operation(src.clone()), expected));
    } else if (expected.depth() == CV_8U) {
        ASSERT_TRUE(sameBytes(operation(test.parent())(test.area()), expected));
    }
    const int reach = operation.reach(src.depth());
    ASSERT_NO_FATAL_FAILURE(checkLocality(test, operation, {reach, reach}, expected));
    if (!operation.keepsLevel || borderOf(test.blur()) == cv::BORDER_CONSTANT) return;
    const double level = drawLevel(test, src.depth());
    const cv::Mat even = flat(test.parent().size(), src.type(), level)(test.area());
    ASSERT_TRUE(isNear(operation(even), even, src.depth() >= CV_32F ? 1e-6 * std::abs(level) : 0));
}

TEST(Properties, HoldForRandomCases) {
    const SettingsScope scope;
    const std::vector<cv::String> backends = eb::getAvailableBackends();
    forEachSeed([&](std::uint64_t seed) {
        RandomCase test(seed);
        cv::setNumThreads(1);
        eb::setBackend(backends[seed % backends.size()]);
        SCOPED_TRACE(::testing::Message()
                     << test.blur().name << " of " << test.area() << " in " << test.parent().size() << " "
                     << cv::typeToString(test.parent().type()) << " on " << eb::getBackend());
        ASSERT_TRUE(keepsPromise(test.blur(), test.src()));
        const cv::Mat expected = test.blur()(test.src());
        for (const auto check : {checkThreadsOfBlur, checkRoiAndStream, checkLevels, checkLocalityOfBlur,
                                 checkEdgesAndSharpening, checkAnotherFunction}) {
            ASSERT_NO_FATAL_FAILURE(check(test, expected));
        }
    });
}

}  // namespace
}  // namespace support
