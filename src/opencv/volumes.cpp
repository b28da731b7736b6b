#include "opencv2/extbinomial/volumes.hpp"

#include "core/run/arguments.hpp"
#include "core/run/volume_filter.hpp"
#include "opencv/arrays.hpp"
#include "opencv/errors.hpp"
#include "opencv/machine.hpp"

namespace cv::extbinomial {

using namespace detail;
using extb::ArrayView;
using extb::Index;

namespace {

/// The channels are its last axis.
ArrayView viewOf(const Mat& mat, extb::Depth depth) {
    extb::StridedAxes axes;
    for (int i = 0; i < mat.dims; ++i) axes.push_back({mat.size[i], static_cast<Index>(mat.step[i])});
    axes.push_back({mat.channels(), static_cast<Index>(mat.elemSize1())});
    return {mat.data, depth, axes};
}

/// What a Mat is a part of, and the part's corner in that.
struct Whole {
    ArrayView view;
    std::vector<Index> corner;
};

/// For 2 dimensions or fewer, the image's own rules hold.
Whole wholeOfImage(const Mat& mat, const InputImage& image) {
    const extb::SourceView& source = image.view();
    const Index pixelBytes = source.image.pixelBytes();
    Whole whole{{source.place(source.image).at(0, 0),
                 source.image.depth,
                 {{source.wholeSize.height, source.image.step},
                  {source.wholeSize.width, pixelBytes},
                  {source.image.channels, extb::sampleBytes(source.image.depth)}}},
                {source.top, source.left, 0}};
    const int missing = 2 - mat.dims;
    whole.view.axes.erase(whole.view.axes.begin(), whole.view.axes.begin() + missing);
    whole.view.corner.resize(whole.view.axes.size());
    whole.corner.erase(whole.corner.begin(), whole.corner.begin() + missing);
    return whole;
}

/// As Mat::locateROI finds it for 2 dimensions: from the addresses of the parent's first and last elements.
Whole wholeOfVolume(const Mat& mat, extb::Depth depth, int borderType) {
    Whole alone{viewOf(mat, depth), std::vector<Index>(mat.dims + 1)};
    if (extb::isIsolated(borderType) || !mat.isSubmatrix()) return alone;
    Whole whole = alone;
    Index toFirst = mat.data - mat.datastart;
    Index toLast = mat.dataend - mat.datastart - static_cast<Index>(mat.elemSize());
    whole.view.data -= toFirst;
    for (int i = 0; i < mat.dims; ++i) {
        extb::StridedAxis& axis = whole.view.axes[i];
        whole.corner[i] = toFirst / axis.stride;
        axis.count = toLast / axis.stride + 1;
        toFirst %= axis.stride;
        toLast %= axis.stride;
        // A reshaped part has no place in its parent.
        if (whole.corner[i] + mat.size[i] > axis.count) return alone;
    }
    return toFirst == 0 ? whole : alone;
}

std::vector<extb::AxisFilter> filtersOf(const std::vector<double>& sigmas, extb::Depth depth,
                                        int borderType) {
    const extb::Border border = extb::checkedBorder(borderType);
    std::vector<extb::AxisFilter> filters;
    for (const double sigma : sigmas) {
        const std::string name = "sigmas[" + std::to_string(filters.size()) + "]";
        extb::checkAtLeast(name.c_str(), sigma, 0);
        extb::checkOptionalSigma(name.c_str(), sigma);
        filters.push_back({sigma, extb::automaticRadius(sigma, depth), 0, border});
    }
    filters.emplace_back();  // for the channels
    return filters;
}

}  // namespace

void GaussianBlurND(InputArray src, OutputArray dst, const std::vector<double>& sigmas, int borderType,
                    double tolerance) {
    withOpenCvErrors([&] {
        checkArray("src", src);
        const extb::Depth depth = checkedDepth("the depth of src", src.depth());
        const UMat owner = src.isUMat() ? src.getUMat() : UMat();  // dst may be the same UMat
        const Mat mat = src.getMat();
        if (sigmas.size() != static_cast<std::size_t>(mat.dims)) {
            extb::refuse("the number of sigmas", std::to_string(sigmas.size()),
                         std::to_string(mat.dims) + ", one for each dimension of src");
        }
        const std::vector<extb::AxisFilter> filters = filtersOf(sigmas, depth, borderType);
        const Whole whole = mat.dims > 2 ? wholeOfVolume(mat, depth, borderType)
                                         : wholeOfImage(mat, InputImage(mat, borderType));
        std::vector<Index> shape;
        for (const extb::StridedAxis axis : whole.view.axes) shape.push_back(axis.count);
        const extb::VolumeFilter filter(shape, filters, {depth, depth},
                                        extb::promiseOf({depth, depth}, extb::checkedTolerance(tolerance)));
        const extb::Machine machine = openCvMachine();

        std::vector<int> sizes(static_cast<std::size_t>(mat.dims));
        for (int i = 0; i < mat.dims; ++i) sizes[i] = mat.size[i];
        dst.create(mat.dims, sizes.data(), mat.type());
        const Mat output = dst.getMat();
        // A std::vector shows its elements in a shape of its own.
        const bool hasShape = output.dims == mat.dims && output.size == mat.size;
        ArrayView target = viewOf(hasShape ? output : Mat(sizes, mat.type(), output.data), depth);
        target.corner = whole.corner;
        filter.apply(machine, whole.view, target);
    });
}

}  // namespace cv::extbinomial
