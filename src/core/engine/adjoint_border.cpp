#include "core/engine/adjoint_border.hpp"

#include "core/engine/finishing/builders.hpp"
#include "core/engine/rows/bordered_rows.hpp"

namespace extb {
namespace {

/// Writes the columns `needed` of a stage's rows and their border, `shift` further right.
class WithBorder final : public Stage {
public:
    WithBorder(const StageContext& context, StagePtr&& input, const Axis& axis, Span needed, Index shift)
        : Stage({moved(needed, shift), input->region().rows}, context.rowsInCache(needed)),
          input_(context, std::move(input), batch(), axis, needed),
          first_(input_.offsetOf(needed.begin)),
          bytes_(context.workBytes(needed.size())) {}

    void allow(Index end) override { input_.allow(end); }

    void write(Span rows, Byte* const* out) override {
        const Byte* const* in = input_.fetch(rows);
        for (Index i = 0; i < rows.size(); ++i) std::copy_n(in[i] + first_, bytes_, out[i]);
    }

private:
    BorderedRows input_;
    Index first_;
    Index bytes_;
};

class RowsWithGains final : public RowSupply {
public:
    RowsWithGains(const StageContext& context, SupplyPtr input, const EdgeTable& gains, Span columns,
                  Index window)
        : context_(context),
          input_(std::move(input)),
          gains_(gains),
          columns_(columns),
          rowBytes_(spreadRowBytes(context.workBytes(columns.size()))),
          copies_(context.scratch.reserve(window * rowBytes_)),
          addresses_(context.scratch.reserve(window * Index{sizeof(Byte*)})) {}

    void allow(Index end) override { input_->allow(end); }

    const Byte* const* fetch(Span rows) override {
        const Byte* const* in = input_->fetch(rows);
        if (gains_.middle.covers(rows)) return in;
        auto* addresses = reinterpret_cast<const Byte**>(addresses_.data());
        Byte* copy = copies_.data();
        for (Index i = 0; i < rows.size(); ++i) {
            const double gain = gains_.gainAt(rows.begin + i);
            addresses[i] = gain == 1 ? in[i] : copy;
            if (gain == 1) continue;
            std::copy_n(in[i], context_.workBytes(columns_.size()), copy);
            context_.kernels.scaleRow(copy, gain, context_.samples(columns_));
            copy += rowBytes_;
        }
        return addresses;
    }

private:
    const StageContext& context_;
    SupplyPtr input_;
    const EdgeTable& gains_;
    Span columns_;
    Index rowBytes_;
    Scratch::Buffer copies_;
    Scratch::Buffer addresses_;
};

}  // namespace

SupplyPtr withRowGains(const StageContext& context, SupplyPtr input, const EdgeTable& gains, Span columns,
                       Index window) {
    return std::make_unique<RowsWithGains>(context, std::move(input), gains, columns, window);
}

AdjointBorder::AdjointBorder(const AxisRecipe& recipe, bool isOdd, bool isHorizontal, Index period) {
    const Axis& axis = recipe.axis;
    Span all = isHorizontal && !isOdd ? axis.inside() : hull(recipe.inputFor(axis.inside()), axis.inside());
    if (isHorizontal && isOdd) {
        const bool repeats = all.size() > axis.period();
        if (repeats) all = {0, axis.period()};
        shift = roundUp(-all.begin, period);
        extended.emplace(Axis{all.end + shift, repeats ? Border::Wrap : axis.border}, recipe.form);
    }

    const Index shared = axis.border == Border::Reflect101 ? 1 : 0;
    const Span plain{shared, axis.length - shared};
    const double sign = isOdd ? -1 : 1;
    gains = {moved(all, shift), moved(plain, shift)};
    for (const Span side : {Span{all.begin, plain.begin}, Span{plain.end, all.end}}) {
        for (Index i = side.begin; i < side.end; ++i) {
            const bool isImage = floorModulo(i, axis.period()) >= axis.length;
            gains.values.push_back(!plain.contains(axis.source(i)) ? 1 + sign : isImage ? sign : 1);
        }
    }
}

StagePtr laterAdjointStages(const StageContext& context, StagePtr stage, const AxisRecipe& x,
                            const AdjointBorder& border, const AxisRecipe& y, const Image& source,
                            Region region, PipelineOptions options) {
    if (border.extended) {
        const Span needed = border.isPeriodic() ? border.gains.all : x.inputFor(region.columns);
        stage = std::make_unique<WithBorder>(context, std::move(stage), x.axis, needed, border.shift);
    }
    return laterStages(context, withColumnGains(context, std::move(stage), border.gains),
                       border.extended ? *border.extended : x, y, source,
                       {moved(region.columns, border.shift), region.rows}, options);
}

}  // namespace extb
