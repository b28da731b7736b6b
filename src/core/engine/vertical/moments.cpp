#include "core/engine/moment_runner.hpp"
#include "core/engine/vertical/builders.hpp"

namespace extb {
namespace {

class VerticalMoments final : public Stage {
public:
    VerticalMoments(const StageContext& context, VerticalInput input, const BlockMoments& form, Region region)
        : Stage(region, form.size, true),
          form_(form),
          runner_(context, input.reader(context), form, context.samples(region.columns)),
          input_(input.open(context, region.columns, form.inputFor({0, batch()}).size())) {}

    void allow(Index end) override { input_->allow(form_.inputFor({0, end}).end); }

    void write(Span rows, Byte* const* out) override {
        if (rows.begin == region().rows.begin) runner_.restart();
        runner_.write(rows, input_->fetch(form_.inputFor(rows)), out);
    }

private:
    const BlockMoments& form_;
    MomentRunner runner_;
    SupplyPtr input_;
};

}  // namespace

StagePtr verticalMoments(const StageContext& context, VerticalInput input, const BlockMoments& form,
                         Region region) {
    return std::make_unique<VerticalMoments>(context, std::move(input), form, region);
}

}  // namespace extb
