// Images for the core's tests, and their right blur.
#pragma once

#include <gtest/gtest.h>

#include <cstring>
#include <random>

#include "core/run/views.hpp"
#include "naive.hpp"

namespace core_test {

using namespace extb;

template <class Sample>
ArrayView denseViewOf(std::vector<Sample>& samples, Depth depth, const std::vector<Index>& shape) {
    StridedAxes axes;
    for (const Index length : shape) axes.push_back({length, 0});
    return ArrayView{nullptr, depth, axes}.denseIn(reinterpret_cast<Byte*>(samples.data()), depth);
}

class Picture {
public:
    Picture(Extent size, int channels, Depth depth)
        : memory_(static_cast<std::size_t>(size.width * size.height * channels)),
          view_{reinterpret_cast<Byte*>(memory_.data()), size.width * channels * sampleBytes(depth), size,
                channels, depth} {}
    Picture(Picture&&) = default;

    /// Whole numbers from 0 to 255, which every depth holds.
    static Picture noise(Extent size, int channels, Depth depth) {
        Picture picture(size, channels, depth);
        std::mt19937 random(5);
        withSampleType(depth, [&](auto zero) {
            using Sample = decltype(zero);
            std::generate_n(reinterpret_cast<Sample*>(picture.view_.data), picture.memory_.size(),
                            [&] { return static_cast<Sample>(random() % 256); });
        });
        return picture;
    }

    const ImageView& view() const { return view_; }
    double at(Index x, Index y, int channel) const {
        double value = 0;
        withSampleType(view_.depth, [&](auto zero) {
            value = reinterpret_cast<const decltype(zero)*>(view_.data +
                                                            y * view_.step)[x * view_.channels + channel];
        });
        return value;
    }
    /// Of a picture with one channel.
    void set(Index x, Index y, double value) const {
        withSampleType(view_.depth, [&](auto zero) {
            reinterpret_cast<decltype(zero)*>(view_.data + y * view_.step)[x] =
                static_cast<decltype(zero)>(value);
        });
    }
    bool isCornerOf(const Picture& other) const {
        for (Index y = 0; y < view_.size.height; ++y) {
            const Byte* theirs = other.view_.data + y * other.view_.step;
            if (std::memcmp(view_.data + y * view_.step, theirs, view_.step) != 0) return false;
        }
        return true;
    }
    bool operator==(const Picture& other) const {
        return std::memcmp(memory_.data(), other.memory_.data(), memory_.size() * sizeof(double)) == 0;
    }

private:
    std::vector<double> memory_;
    ImageView view_;
};

/// The top left `corner` of the blur, with the edge pixels repeated.
inline std::vector<double> naiveBlur(const Picture& picture, const Weights& kernel, Extent corner) {
    const ImageView& view = picture.view();
    std::vector<double> result;
    std::vector<double> row(static_cast<std::size_t>(view.size.width * view.channels));
    for (Index y = 0; y < corner.height; ++y) {
        std::fill(row.begin(), row.end(), 0);
        for (const auto& [offset, weight] : kernel) {
            const Index from = std::clamp<Index>(y + offset, 0, view.size.height - 1);
            for (std::size_t i = 0; i < row.size(); ++i) {
                row[i] += weight * picture.at(0, from, static_cast<int>(i));
            }
        }
        for (Index i = 0; i < corner.width * view.channels; ++i) {
            result.push_back(0);
            for (const auto& [offset, weight] : kernel) {
                const Index from = std::clamp<Index>(i / view.channels + offset, 0, view.size.width - 1);
                result.back() += weight * row[from * view.channels + i % view.channels];
            }
        }
    }
    return result;
}

inline testing::AssertionResult isNear(const Picture& actual, const std::vector<double>& expected,
                                       double tolerance) {
    for (std::size_t i = 0; i < expected.size(); ++i) {
        const double value = actual.at(0, 0, static_cast<int>(i));
        if (std::abs(value - expected[i]) <= tolerance) continue;
        return testing::AssertionFailure() << "sample " << i << " is " << value << ", not " << expected[i];
    }
    return testing::AssertionSuccess();
}

}  // namespace core_test
