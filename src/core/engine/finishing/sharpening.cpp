#include <array>

#include "core/engine/finishing/builders.hpp"
#include "core/engine/finishing/row_blend.hpp"

namespace extb {
namespace {

class Sharpening final : public RowBlend {
public:
    Sharpening(const StageContext& context, StagePtr&& input, Blending blending, Span rows,
               const Image& source, const SharpenAmounts& amounts)
        : RowBlend(context, std::move(input), blending, rows, Output::Pixels),
          context_(context),
          source_(source),
          amounts_(amounts) {}

private:
    void writeSums(const Byte* const* in, BlendTaps taps, Span rows, Byte* const* out) const override {
        const Span columns = region().columns;
        std::array<const Byte*, kAtOnce> sources{};
        for (Index i = 0; i < rows.size(); ++i) sources[i] = source_.at(columns.begin, rows.begin + i);
        context_.kernels.blendAndSharpen(in, taps, sources.data(), amounts_, out, context_.samples(columns));
    }

    const StageContext& context_;
    const Image& source_;
    SharpenAmounts amounts_;
};

}  // namespace

StagePtr sharpening(const StageContext& context, StagePtr input, Blending blending, Span rows,
                    const Image& source, const SharpenAmounts& amounts) {
    return std::make_unique<Sharpening>(context, std::move(input), blending, rows, source, amounts);
}

}  // namespace extb
