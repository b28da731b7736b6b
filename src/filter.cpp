#include "opencv2/extbinomial/filter.hpp"

#include <map>
#include <mutex>

#include "arguments.hpp"
#include "backends/float_mode.hpp"
#include "blur_image.hpp"
#include "row_stream.hpp"
#include "stored_settings.hpp"

namespace cv::extbinomial {
namespace detail {
namespace {

class Filter final : public ExtBinomialFilter {
public:
    explicit Filter(const Settings& settings) : settings_(settings) {}

    void apply(InputArray src, OutputArray dst) const override {
        withMemoryError([&] {
            Source source(src, settings_.borderType());
            blurImage(source, *recipeFor(source.depth(), source.wholeSize()), dst);
        });
    }

    Size getKernelSize(int depth) const override {
        const Depth checked = checkedDepth("depth", depth);
        return withPlans(checked, [](Plans& plans) {
            return Size(static_cast<int>(plans.planner.window(Direction::Across)),
                        static_cast<int>(plans.planner.window(Direction::Down)));
        });
    }

    Ptr<RowStream> start(Size wholeSize, int type) const override {
        if (wholeSize.empty()) refuse("wholeSize", describe(wholeSize), "a positive width and height");
        if (type != CV_MAT_TYPE(type)) refuse("type", describe(type), "a matrix type such as CV_8UC3");
        const Depth depth = checkedDepth("the depth of type", CV_MAT_DEPTH(type));
        if (checkedBorder(settings_.borderType()) == Border::Wrap) {
            refuse("borderType", "BORDER_WRAP",
                   "another border, as a stream's first rows cannot wait for its last");
        }
        return withMemoryError([&] { return startStream(recipeFor(depth, wholeSize), type); });
    }

    double getSigmaX() const override { return settings_.sigmaX(); }
    double getSigmaY() const override { return settings_.sigmaY(); }
    Size getStep() const override { return settings_.step(); }
    int getDegree() const override { return settings_.degree(); }
    int getBorderType() const override { return settings_.borderType(); }

    String getDefaultName() const override { return kFilterName; }
    void write(FileStorage& storage) const override { writeSettings(storage, settings_); }

    void read(const FileNode& node) override {
        settings_ = readSettings(node);
        plans_.clear();
    }

private:
    /// The planner keeps its search for every image size; the recipe serves frames of the latest one.
    struct Plans {
        Planner planner;
        Size size;
        std::shared_ptr<const Recipe> recipe;
    };

    template <class Use>
    std::invoke_result_t<Use, Plans&> withPlans(Depth depth, const Use& use) const {
        const std::lock_guard lock(mutex_);
        const FloatModeScope floatMode;
        return withMemoryError([&] {
            auto found = plans_.find(depth);
            if (found == plans_.end()) {
                found = plans_.emplace(depth, Plans{settings_.planner(depth), {}, {}}).first;
            }
            return use(found->second);
        });
    }

    std::shared_ptr<const Recipe> recipeFor(Depth depth, Size size) const {
        return withPlans(depth, [size](Plans& plans) {
            if (plans.size != size) {
                plans.recipe = std::make_shared<Recipe>(plans.planner.plan(size.width, size.height));
                plans.size = size;
            }
            return plans.recipe;
        });
    }

    Settings settings_;
    mutable std::mutex mutex_;
    mutable std::map<Depth, Plans> plans_;
};

}  // namespace
}  // namespace detail

Ptr<ExtBinomialFilter> ExtBinomialFilter::create(double sigmaX, double sigmaY, int degree, int borderType) {
    return makePtr<detail::Filter>(detail::Settings::fromSigma(sigmaX, sigmaY, degree, borderType));
}

Ptr<ExtBinomialFilter> ExtBinomialFilter::createWithStep(Size step, int degree, int borderType) {
    return makePtr<detail::Filter>(detail::Settings::fromStep(step, degree, borderType));
}

}  // namespace cv::extbinomial
