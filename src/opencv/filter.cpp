#include "opencv/filter.hpp"

#include "opencv/apply.hpp"
#include "opencv/errors.hpp"
#include "opencv/row_stream.hpp"
#include "opencv/settings_file.hpp"
#include "opencv/stored_settings.hpp"

namespace cv::extbinomial {
namespace detail {
namespace {

class FilterOnCore final : public ExtBinomialFilter {
public:
    explicit FilterOnCore(const extb::Settings& settings) : filter_(settings) {}

    void apply(InputArray src, OutputArray dst) const override {
        withOpenCvErrors([&] { applyTo(filter_, checkedSource(src, getBorderType()), dst); });
    }

    Size getKernelSize(int depth) const override {
        return withOpenCvErrors([&] {
            const extb::Depth checked = checkedDepth("depth", depth);
            return sizeOf(filter_.window({checked, checked}));
        });
    }

    Ptr<RowStream> start(Size wholeSize, int type) const override {
        return withOpenCvErrors([&] { return startStream(filter_, wholeSize, type); });
    }

    double getSigmaX() const override { return settings().sigmaX(); }
    double getSigmaY() const override { return settings().sigmaY(); }
    Size getStep() const override { return sizeOf(settings().step()); }
    int getDegree() const override { return settings().degree(); }
    int getBorderType() const override { return settings().borderType(); }

    String getDefaultName() const override { return kFilterName; }
    void write(FileStorage& storage) const override { writeSettings(storage, settings()); }

    void read(const FileNode& node) override {
        withOpenCvErrors([&] { filter_ = extb::Filter(readSettings(node)); });
    }

    const extb::Settings& settings() const { return filter_.settings(); }

private:
    extb::Filter filter_;
};

}  // namespace

extb::Settings settingsOf(const ExtBinomialFilter& filter) {
    if (const auto* ours = dynamic_cast<const FilterOnCore*>(&filter)) return ours->settings();
    if (filter.getStep().empty()) {
        return extb::Settings::fromSigma(filter.getSigmaX(), filter.getSigmaY(), filter.getDegree(),
                                         filter.getBorderType());
    }
    return extb::Settings::fromStep(extentOf(filter.getStep()), filter.getDegree(), filter.getBorderType());
}

}  // namespace detail

using namespace detail;

Ptr<ExtBinomialFilter> ExtBinomialFilter::create(double sigmaX, double sigmaY, int degree, int borderType) {
    return withOpenCvErrors(
        [&] { return makePtr<FilterOnCore>(extb::Settings::fromSigma(sigmaX, sigmaY, degree, borderType)); });
}

Ptr<ExtBinomialFilter> ExtBinomialFilter::createWithStep(Size step, int degree, int borderType) {
    return withOpenCvErrors(
        [&] { return makePtr<FilterOnCore>(extb::Settings::fromStep(extentOf(step), degree, borderType)); });
}

Ptr<ExtBinomialFilter> ExtBinomialFilter::createGaussian(Size ksize, double sigmaX, double sigmaY,
                                                         int borderType, double tolerance) {
    return withOpenCvErrors([&] {
        return makePtr<FilterOnCore>(
            extb::Settings::fromKernelSize(extentOf(ksize), sigmaX, sigmaY, borderType, tolerance));
    });
}

Ptr<ExtBinomialFilter> ExtBinomialFilter::load(const String& path) {
    return withOpenCvErrors([&] { return makePtr<FilterOnCore>(loadSettings(path)); });
}

}  // namespace cv::extbinomial
