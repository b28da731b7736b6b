#include "core/engine/moment_runner.hpp"
#include "core/engine/vertical/builders.hpp"

namespace extb {
namespace {

class VerticalMoments final : public Stage {
public:
    VerticalMoments(const StageContext& context, VerticalInput trailing, VerticalInput leading,
                    const BlockMoments& form, Region region)
        : Stage(region, form.size, true),
          form_(form),
          runner_(context, leading.reader(context), form, leading.axis, context.samples(region.columns)),
          trailing_(trailing.open(context, region.columns, form.rimLength())),
          leading_(leading.open(context, region.columns, std::max<Index>(form.rimLength(), form.size))) {}

    void allow(Index end) override {
        trailing_->allow(form_.inputFor({0, end}).end);
        leading_->allow(form_.inputFor({0, end}).end);
    }

    void write(Span rows, Byte* const* out) override {
        if (rows.begin == region().rows.begin) runner_.restart(rows.begin);
        runner_.write(rows, *trailing_, *leading_, out);
    }

private:
    const BlockMoments& form_;
    MomentRunner runner_;
    SupplyPtr trailing_;
    SupplyPtr leading_;
};

}  // namespace

StagePtr verticalMoments(const StageContext& context, VerticalInput trailing, VerticalInput leading,
                         const BlockMoments& form, Region region) {
    return std::make_unique<VerticalMoments>(context, std::move(trailing), std::move(leading), form, region);
}

}  // namespace extb
