#include "opencv/rivals/separable.hpp"

#include "core/run/arguments.hpp"
#include "opencv/arrays.hpp"
#include "opencv/errors.hpp"
#include "opencv/machine.hpp"

namespace cv::extbinomial::detail {
namespace {

using extb::Axis;
using extb::Border;
using extb::Byte;
using extb::Plane;
using extb::Region;
using extb::Span;

constexpr auto kBundleLines = static_cast<Index>(std::tuple_size_v<Bundle>);

/// Samples in memory, seen as lines. Line l belongs to channel l % channels.
template <class Sample>
struct Lines {
    Byte* start;  ///< the first line's sample at position `first`
    Index first;
    Index positionStep;
    Index pixelStep;
    int channels;

    std::array<Byte*, kBundleLines> bundle(Span lines) const {
        std::array<Byte*, kBundleLines> result{};
        for (Index i = 0; i < kBundleLines; ++i) {
            const Index line = std::min(lines.begin + i, lines.end - 1);
            result[i] = start + line / channels * pixelStep + line % channels * Index{sizeof(Sample)};
        }
        return result;
    }
    Sample& at(Byte* line, Index position) const {
        return *reinterpret_cast<Sample*>(line + (position - first) * positionStep);
    }
};

template <class Sample>
Lines<Sample> columnsOf(const Plane& plane, Region region, int channels) {
    return {plane.at(region.columns.begin, region.rows.begin), region.rows.begin, plane.step,
            plane.pixelBytes, channels};
}

template <class Sample>
Lines<Sample> rowsOf(const Plane& plane, Region region, int channels) {
    return {plane.at(region.columns.begin, region.rows.begin), region.columns.begin, plane.pixelBytes,
            plane.step, channels};
}

Span withMargin(Span span, const LineFilter& filter) {
    return {span.begin - filter.margin, span.end + filter.margin};
}

/// What the results at `outputs` are multiplied by: 1, unless the border renormalises.
std::vector<double> gainsFor(const Axis& axis, Span outputs, const LineFilter& filter) {
    std::vector<double> gains(static_cast<std::size_t>(outputs.size()), 1);
    if (axis.border != Border::Renormalize) return gains;
    const Span inputs = withMargin(outputs, filter);
    std::vector<Bundle> ones(static_cast<std::size_t>(inputs.size()));
    for (Index i = 0; i < inputs.size(); ++i) ones[i][0] = axis.inside().contains(inputs.begin + i) ? 1 : 0;
    filter.run(ones, inputs.begin);
    for (Index i = 0; i < outputs.size(); ++i) gains[i] = 1 / ones[i + filter.margin][0];
    return gains;
}

template <class In, class Out>
void filterSection(Lines<In> in, Lines<Out> out, Index count, const Axis& axis, Span outputs,
                   const LineFilter& filter) {
    const Span inputs = withMargin(outputs, filter);
    const std::vector<double> gains = gainsFor(axis, outputs, filter);
    const Index bundles = extb::roundUp(count, kBundleLines) / kBundleLines;
    const extb::Executor& executor = openCvMachine().executor;
    const auto tasks = static_cast<int>(std::clamp<Index>(executor.threads(), 1, bundles));
    extb::runTasks(executor, tasks, [&](int task) {
        std::vector<Bundle> line(static_cast<std::size_t>(inputs.size()));
        for (Index b = bundles * task / tasks; b < bundles * (task + 1) / tasks; ++b) {
            const Span lines = Span{0, count}.piece(b * kBundleLines, kBundleLines);
            const auto from = in.bundle(lines);
            const auto to = out.bundle(lines);
            for (Index i = 0; i < inputs.size(); ++i) {
                const Index source = axis.source(inputs.begin + i);
                for (Index l = 0; l < kBundleLines; ++l) {
                    line[i][l] = source == Axis::kConstant ? 0 : in.at(from[l], source);
                }
            }
            filter.run(line, inputs.begin);
            for (Index i = 0; i < outputs.size(); ++i) {
                for (Index l = 0; l < lines.size(); ++l) {
                    out.at(to[l], outputs.begin + i) =
                        saturate_cast<Out>(line[i + filter.margin][l] * gains[i]);
                }
            }
        }
    });
}

/// Long lines are taken in sections, which bounds the memory.
template <class In, class Out>
void filterLines(Lines<In> in, Lines<Out> out, Index count, const Axis& axis, Span outputs,
                 const LineFilter& filter) {
    const Index length = std::max<Index>(16384, 4 * filter.margin);
    for (Index first = outputs.begin; first < outputs.end; first += length) {
        filterSection(in, out, count, axis, outputs.piece(first, length), filter);
    }
}

template <class Pixel, class Between>
void filterPixels(const InputImage& image, OutputArray dst, Border border, const LineFilter& filter) {
    const extb::SourceView& source = image.view();
    const Axis x{source.wholeSize.width, border};
    const Axis y{source.wholeSize.height, border};
    const Region region = source.region();
    const Region wide{x.sources(withMargin(region.columns, filter)), region.rows};
    const int channels = image.channels();

    // The whole first pass is kept, so src and dst may overlap.
    Mat between;
    const Plane half = OutputImage(between, sizeOf({wide.columns.size(), wide.rows.size()}),
                                   CV_MAKETYPE(DataType<Between>::depth, channels))
                           .view()
                           .at(wide.columns.begin, wide.rows.begin);
    filterLines(columnsOf<Pixel>(source.place(source.image), wide, channels),
                columnsOf<Between>(half, wide, channels), wide.columns.size() * channels, y, region.rows,
                filter);
    const OutputImage output(dst, image.size(), image.type());
    filterLines(rowsOf<Between>(half, wide, channels),
                rowsOf<Pixel>(source.place(output.view()), region, channels), region.rows.size() * channels,
                x, region.columns, filter);
}

}  // namespace

void filterSeparably(InputArray src, OutputArray dst, double sigma, int borderType,
                     const std::function<LineFilter()>& makeFilter) {
    withOpenCvErrors([&] {
        extb::checkPositiveSigma("sigma", sigma);
        const InputImage image = checkedSource(src, borderType);
        const Border border = extb::checkedBorder(borderType);
        extb::withSampleType(image.view().image.depth, [&](auto zero) {
            using Pixel = decltype(zero);
            filterPixels<Pixel, std::common_type_t<Pixel, float>>(image, dst, border, makeFilter());
        });
    });
}

}  // namespace cv::extbinomial::detail
