// Each operation of each instruction set gives the scalar set's bytes.
#include "sets/operations.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <random>

#include "backends.hpp"

namespace core_test {
namespace {

using Samples = std::vector<double>;  // for their alignment; they hold any type

template <class T, class Draw>
Samples drawn(const Draw& draw) {
    Samples samples(kSamples);
    for (Index i = 0; i < kSamples; ++i) {
        const auto value = static_cast<T>(draw());
        std::memcpy(reinterpret_cast<Byte*>(samples.data()) + i * sizeof value, &value, sizeof value);
    }
    return samples;
}

Samples samplesOf(Domain domain, unsigned seed) {
    std::mt19937_64 random(seed);
    // Ends and small values are where sets differ, so they are drawn often.
    const auto between = [&](std::int64_t low, std::int64_t high) {
        return [&random, low, high] {
            const auto kind = random() % 8;
            const std::int64_t limit = kind == 2 ? 300 : kind == 3 ? 70000 : INT32_MAX;
            const std::int64_t from = std::max(low, -limit);
            const auto count = static_cast<std::uint64_t>(std::min(high, limit) - from + 1);
            return kind == 0 ? low : kind == 1 ? high : from + static_cast<std::int64_t>(random() % count);
        };
    };
    const auto real = [&] {
        return std::ldexp(static_cast<double>(random()) - 9e18, static_cast<int>(random() % 40) - 80);
    };
    switch (domain) {
        case Domain::Bytes:
            return drawn<Byte>(between(0, 255));
        case Domain::Shorts:
            return drawn<std::int16_t>(between(INT16_MIN, INT16_MAX));
        case Domain::ShortsAboveLeast:
            return drawn<std::int16_t>(between(-INT16_MAX, INT16_MAX));
        case Domain::NonNegativeShorts:
            return drawn<std::int16_t>(between(0, INT16_MAX));
        case Domain::Ints:
            return drawn<std::int32_t>(between(INT32_MIN, INT32_MAX));
        case Domain::Quarters:
            return drawn<float>([draw = between(-2000, 2000)] { return static_cast<double>(draw()) / 4; });
        case Domain::Floats:
            return drawn<float>(real);
        case Domain::NonNegativeFloats:
            return drawn<float>([&] { return std::abs(real()); });
        case Domain::Doubles:
            break;
    }
    return drawn<double>(real);
}

std::vector<Byte> resultOf(const Operation& operation) {
    const Samples a = samplesOf(operation.domain, 1);
    const Samples b = samplesOf(operation.domain, 2);
    Samples out(kSamples);
    auto* bytes = reinterpret_cast<Byte*>(out.data());
    operation.run({reinterpret_cast<const Byte*>(a.data()), reinterpret_cast<const Byte*>(b.data()), bytes});
    return {bytes, bytes + kSamples * sizeof(double)};
}

Operations operationsOf(const std::string& backend) {
#if defined(EXTB_X86)
    if (backend == "sse4.1") return sse41Operations();
    if (backend == "avx2") return avx2Operations();
    if (backend == "avx512") return avx512Operations();
#elif defined(EXTB_ARM64)
    if (backend == "neon") return neonOperations();
#endif
    return backend == "scalar" ? scalarOperations() : Operations{};
}

TEST(Operations, OfEverySetGiveTheScalarSetsBytes) {
    const Operations scalar = scalarOperations();
    for (const extb::Backend* backend : supportedBackends()) {
        const Operations set = operationsOf(backend->name);
        ASSERT_EQ(set.count, scalar.count) << backend->name << " has no file in sets/";
        for (int i = 0; i < set.count; ++i) {
            const std::vector<Byte> expected = resultOf(scalar.list[i]);
            const std::vector<Byte> actual = resultOf(set.list[i]);
            EXPECT_GT(expected.size() - std::count(expected.begin(), expected.end(), 0), kSamples / 4U)
                << scalar.list[i].name << " gives little but zeros";
            const auto wrong = std::mismatch(actual.begin(), actual.end(), expected.begin()).first;
            EXPECT_TRUE(wrong == actual.end()) << set.list[i].name << " on " << backend->name
                                               << " differs at byte " << wrong - actual.begin();
        }
    }
}

/// The scalar set has no loadChunks or zip, so those are held against what a transpose is.
void checkTransposes(const extb::KernelSet& kernels, extb::CellHeight height) {
    constexpr Index kWidth = 128;
    const Index size = kernels.toWork.sampleBytes;
    const Index cellRows = kernels.cellRows[height];
    Samples memory(3 * kWidth * extb::kMaxCellRows);
    Byte* rows = reinterpret_cast<Byte*>(memory.data());
    const Index bytes = kWidth * size * cellRows;
    Byte* cells = rows + bytes;
    Byte* back = cells + bytes;
    std::generate_n(rows, bytes,
                    [random = std::mt19937(3)]() mutable { return static_cast<Byte>(random()); });
    std::vector<Byte*> in;
    std::vector<Byte*> out;
    for (Index y = 0; y < cellRows; ++y) {
        in.push_back(rows + y * kWidth * size);
        out.push_back(back + y * kWidth * size);
    }

    kernels.rowsToCells[height](in.data(), 0, cells, kWidth);
    for (Index y = 0; y < cellRows; ++y) {
        for (Index x = 0; x < kWidth; ++x) {
            ASSERT_EQ(std::memcmp(cells + (x * cellRows + y) * size, in[y] + x * size, size), 0);
        }
    }
    kernels.toWork.cellsToRows[height](cells, out.data(), 0, kWidth);
    EXPECT_EQ(std::memcmp(back, rows, bytes), 0);
}

TEST(Operations, TransposeRowsIntoCellsAndBack) {
    for (const extb::Backend* backend : supportedBackends()) {
        for (const auto work : {extb::WorkType::Fixed, extb::WorkType::Float, extb::WorkType::Double}) {
            SCOPED_TRACE(backend->name);
            const auto depth = work == extb::WorkType::Fixed ? extb::Depth::U8 : extb::Depth::F32;
            const extb::KernelSet kernels = backend->kernels({{depth, depth}, work});
            checkTransposes(kernels, extb::kPlainCells);
            checkTransposes(kernels, extb::kPairedCells);
            if (work != extb::WorkType::Double) checkTransposes(kernels, extb::kTallCells);
        }
    }
}

}  // namespace
}  // namespace core_test
