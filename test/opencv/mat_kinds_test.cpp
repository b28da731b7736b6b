// Every way of making a Mat, beside cv::GaussianBlur.
#include <opencv2/imgproc.hpp>

#include "support/checks.hpp"
#include "support/guarded_image.hpp"
#include "support/operations.hpp"

namespace support {
namespace {

/// Each is made from a new 60x60 image.
using Maker = std::function<cv::Mat(cv::Mat)>;

cv::Mat adjusted(cv::Mat image, int top, int bottom, int left, int right) {
    return image.adjustROI(top, bottom, left, right);
}

const std::vector<std::pair<const char*, Maker>> kMakers{
    {"a submatrix", [](const cv::Mat& m) { return m(cv::Rect(5, 7, 30, 20)); }},
    {"a row", [](const cv::Mat& m) { return m.row(9); }},
    {"a column", [](const cv::Mat& m) { return m.col(9); }},
    {"a diagonal", [](const cv::Mat& m) { return m.diag(); }},
    {"a diagonal above", [](const cv::Mat& m) { return m.diag(13); }},
    {"a diagonal below", [](const cv::Mat& m) { return m.diag(-13); }},
    {"reshaped", [](const cv::Mat& m) { return m.reshape(0, 40); }},
    {"a reshaped part of a row",
     [](const cv::Mat& m) { return m.reshape(0, 4).row(1).colRange(1, 785).reshape(0, 28); }},
    {"reshaped rows", [](const cv::Mat& m) { return m.rowRange(7, 27).reshape(0, 48); }},
    {"a submatrix with other channels",
     [](const cv::Mat& m) { return m.colRange(6, 42).reshape(3 * m.channels()); }},
    {"shrunk", [](const cv::Mat& m) { return adjusted(m, -10, -10, -10, -10); }},
    {"shrunk at one corner", [](const cv::Mat& m) { return adjusted(m, 0, -20, 0, -9); }},
    {"shrunk to a row", [](const cv::Mat& m) { return adjusted(m, -30, -29, -3, -4); }},
    {"shrunk to a column", [](const cv::Mat& m) { return adjusted(m, -3, -4, -30, -29); }},
    {"a submatrix of a shrunk one",
     [](const cv::Mat& m) { return adjusted(m, -9, -9, -9, -9).rowRange(1, 20); }},
    {"a grown submatrix",
     [](const cv::Mat& m) { return adjusted(m(cv::Rect(20, 20, 5, 5)), 15, 99, 99, 15); }},
    {"a user's pointer and step",
     [](cv::Mat m) { return cv::Mat(20, 31, m.type(), m.ptr(3, 4), 2 * m.step[0] + m.elemSize1()); }},
    {"a submatrix of a user's memory",
     [](cv::Mat m) { return cv::Mat(20, 31, m.type(), m.ptr(3, 4), 2 * m.step[0])(cv::Rect(2, 2, 28, 17)); }},
    {"with rows popped",
     [](cv::Mat m) {
         m.pop_back(11);
         return m;
     }},
    {"a slice of a volume",
     [](const cv::Mat& m) {
         return m.reshape(0, {4, 30, 30}).row(2).reshape(0, std::vector<int>{30, 30});
     }},
};

/// OpenCV's own errors are within this at sigma 2, and a missed parent is far beyond it.
double toleranceFor(int depth) {
    return depth == CV_8U ? 2 : depth >= CV_32F ? 2e-4 : 14;
}

TEST(MatKinds, GiveWhatOpenCvGives) {
    for (const auto& [name, make] : kMakers) {
        for (const int depth : kDepths) {
            for (const int border :
                 {+cv::BORDER_DEFAULT, +cv::BORDER_CONSTANT, cv::BORDER_REPLICATE | cv::BORDER_ISOLATED}) {
                const cv::Mat parent = noise({60, 60}, CV_MAKETYPE(depth, 1 + border % 2));
                const cv::Mat src = make(parent);
                cv::Mat expected;
                cv::GaussianBlur(src, expected, {}, 2, 0, border);
                EXPECT_TRUE(isNear(dropIn({}, 2, 0, border)(src), expected, toleranceFor(depth)))
                    << name << ", border " << border;
            }
        }
    }
}

TEST(MatKinds, WorkInPlaceAndAsOutputs) {
    for (const auto& [name, make] : kMakers) {
        for (const int depth : {CV_8U, CV_32F}) {
            for (const Operation& operation : operations(2, cv::BORDER_DEFAULT, {0, 3})) {
                if (!operation.keepsLevel && depth != CV_32F) continue;
                const cv::Mat parent = noise({60, 60}, depth);
                const cv::Mat image = make(parent);
                const cv::Mat expected = operation(image);
                if (expected.type() != image.type()) continue;
                const cv::Mat otherParent = noise({60, 60}, depth, 2);
                const cv::Mat other = make(otherParent);
                operation.apply(image, other);
                EXPECT_TRUE(sameBytes(other, expected)) << operation.name << " into " << name;
                operation.apply(image, image);
                EXPECT_TRUE(sameBytes(image, expected)) << operation.name << " in " << name;
            }
        }
    }
}

TEST(MatKinds, AreNotReadPastTheirParent) {
    const GuardedImage parent({60, 20}, CV_32F, GuardedImage::Against::End);
    flat({60, 20}, CV_32F, 0.5).copyTo(parent.mat());
    const cv::Mat straddling = parent.mat().colRange(20, 56).reshape(3);
    EXPECT_TRUE(isNear(dropIn({}, 2)(straddling), straddling, 1e-6));
}

TEST(MatKinds, UMatsGiveWhatOpenCvGives) {
    for (const int depth : kDepths) {
        cv::UMat parent;
        noise({60, 60}, depth).copyTo(parent);
        cv::UMat shrunk = parent;
        shrunk.adjustROI(-10, -10, -10, -10);
        for (const cv::UMat& src :
             {parent, parent(cv::Rect(5, 7, 30, 20)), parent.reshape(0, 40), parent.row(4), shrunk}) {
            cv::Mat expected;
            cv::GaussianBlur(src, expected, {}, 2);
            cv::UMat result;
            eb::GaussianBlur(src, result, {}, 2);
            EXPECT_TRUE(isNear(result.getMat(cv::ACCESS_READ), expected, toleranceFor(depth))) << src.size();
        }
    }
}

template <class Array>
void checkAsOpenCv(const Array& src) {
    for (const cv::Size ksize : {cv::Size(3, 3), {5, 1}, {1, 5}, {1, 1}}) {
        for (const int border : {cv::BORDER_DEFAULT, cv::BORDER_CONSTANT}) {
            cv::Mat expected;
            cv::Mat actual;
            cv::GaussianBlur(src, expected, ksize, 0, 0, border);
            eb::GaussianBlur(src, actual, ksize, 0, 0, border);
            EXPECT_TRUE(sameBytes(actual, expected)) << ksize;
            EXPECT_EQ(actual.dims, expected.dims) << ksize;

            Array inPlace = src;
            eb::GaussianBlur(inPlace, inPlace, ksize, 0, 0, border);
            EXPECT_TRUE(sameBytes(cv::_InputArray(inPlace).getMat(), expected)) << ksize;
        }
    }
}

TEST(MatKinds, ContainersGiveWhatOpenCvGives) {
    checkAsOpenCv(std::vector<float>{0, 0, 64, 0, 0, 128, 0});
    checkAsOpenCv(std::vector<uchar>{0, 9, 64, 0, 200, 128, 0});
    checkAsOpenCv(std::vector<cv::Point2d>{{0, 16}, {64, 0}, {0, 0}, {32, 32}});
    checkAsOpenCv(std::vector<float>{7});
    checkAsOpenCv(std::array<double, 5>{0, 0, 64, 0, 32});
    checkAsOpenCv(cv::Matx23f(0, 64, 0, 32, 0, 16));
    checkAsOpenCv(cv::Vec4d(0, 64, 0, 32));
}

TEST(MatKinds, OfOneDimensionWorkWithEveryFunction) {
    const cv::Mat line = noise({90, 1}, CV_32F);
    const int length = line.cols;
    const cv::Mat array(1, &length, CV_32F, line.data);  // in OpenCV 4, a column
    const cv::Mat plain(array.rows, array.cols, CV_32F, line.data);
    for (const auto& list : {operations(2), rivals(2)}) {
        for (const Operation& operation : list) {
            const cv::Mat expected = operation(plain);
            EXPECT_TRUE(sameBytes(operation(array), expected)) << operation.name;
            // OpenCV 5.0 itself reads outside the parent of such a part.
            const cv::Rect part = array.rows == 1 ? cv::Rect(20, 0, 40, 1) : cv::Rect(0, 20, 1, 40);
            EXPECT_TRUE(sameBytes(operation(array(part)), operation(plain(part)))) << operation.name;
            const cv::Mat copy = array.clone();
            operation.apply(copy, copy);
            EXPECT_TRUE(sameBytes(copy, expected)) << operation.name;
        }
    }
}

TEST(MatKinds, HaveTheDepthsThatOpenCvTakes) {
    for (int depth = 0; depth <= (CV_VERSION_MAJOR > 4 ? 12 : 7); ++depth) {
        const cv::Mat src = cv::Mat::zeros(9, 9, CV_MAKETYPE(depth, 1));
        cv::Mat dst;
        const auto ours = [&] { eb::GaussianBlur(src, dst, {3, 3}, 0); };
        if (isRefused([&] { cv::GaussianBlur(src, dst, {3, 3}, 0); }, {})) {
            EXPECT_TRUE(isRefused(ours, {std::string("is ") + cv::depthToString(depth) + ";"}));
        } else {
            EXPECT_NO_THROW(ours()) << cv::depthToString(depth);
        }
    }
}

}  // namespace
}  // namespace support
