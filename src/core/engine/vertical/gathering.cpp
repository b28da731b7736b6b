#include <array>

#include "core/engine/vertical/builders.hpp"

namespace extb {
namespace {

class Gathering final : public Stage {
public:
    Gathering(const StageContext& context, const Image& image, const Axis& axis, RowLayout layout,
              Region region)
        : Stage(region, batchFor(context, layout, region)),
          context_(context),
          image_(image),
          axis_(axis),
          layout_(std::move(layout)) {}

    void allow(Index /*end*/) override {}
    bool canSkip() const override { return true; }

    void write(Span rows, Byte* const* out) override {
        EXTB_ASSERT(rows.size() <= kStridedRows);
        std::array<const Byte*, kStridedRows> from{};
        std::array<Byte*, kStridedRows> to{};
        Index count = 0;
        for (Index y = rows.begin; y < rows.end; ++y, ++out) {
            const Index source = axis_.source(y);
            if (source == Axis::kConstant) {
                context_.fill(*out, context_.workBytes(region().columns.size()), axis_.constant);
                continue;
            }
            from[count] = image_.at(region().columns.begin, source);
            to[count++] = *out;
        }
        gatherRows(from.data(), layout_, to.data(), count, context_.work);
    }

private:
    /// More rows at once cost memory, and gain only where a row's own samples are far apart.
    static Index batchFor(const StageContext& context, const RowLayout& layout, Region region) {
        return layout.isSparse() ? kStridedRows : std::min(context.rowsInCache(region.columns), kStridedRows);
    }

    const StageContext& context_;
    const Image& image_;
    Axis axis_;
    RowLayout layout_;
};

}  // namespace

StagePtr gathering(const StageContext& context, const Image& image, const Axis& axis, const RowLayout& layout,
                   Region region) {
    return std::make_unique<Gathering>(context, image, axis, layout, region);
}

}  // namespace extb
