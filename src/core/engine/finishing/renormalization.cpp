#include "core/engine/finishing/builders.hpp"
#include "core/engine/rows/edge_columns.hpp"

namespace extb {
namespace {

/// Changes the rows of another stage where that has written them.
class Correction : public Stage {
public:
    explicit Correction(StagePtr&& input)
        : Stage(input->region(), std::max(input->batch(), input->group()), input->group() > 0),
          input_(std::move(input)) {}

    void allow(Index end) final { input_->allow(end); }

    void write(Span rows, Byte* const* out) final {
        input_->write(rows, out);
        for (Index y = rows.begin; y < rows.end; ++y) correct(y, *out++);
    }

private:
    virtual void correct(Index y, Byte* row) const = 0;

    StagePtr input_;
};

class RowGains final : public Correction {
public:
    RowGains(const StageContext& context, StagePtr&& input, const EdgeTable& gains)
        : Correction(std::move(input)), context_(context), gains_(gains) {}

private:
    void correct(Index y, Byte* row) const override {
        if (gains_.middle.contains(y)) return;
        context_.kernels.scaleRow(row, gains_.gainAt(y), context_.samples(region().columns));
    }

    const StageContext& context_;
    const EdgeTable& gains_;
};

class ColumnGains final : public Correction {
public:
    ColumnGains(const StageContext& context, StagePtr&& input, const EdgeTable& gains)
        : Correction(std::move(input)),
          context_(context),
          edges_(edgeColumnsOf(context, region().columns, gains)) {}

private:
    void correct(Index /*y*/, Byte* row) const override {
        for (const EdgeColumns& edge : edges_) {
            edge.scale(context_, row + context_.workBytes(edge.columns.begin - region().columns.begin));
        }
    }

    const StageContext& context_;
    std::vector<EdgeColumns> edges_;
};

}  // namespace

StagePtr withRowGains(const StageContext& context, StagePtr input, const EdgeTable& gains) {
    return std::make_unique<RowGains>(context, std::move(input), gains);
}

StagePtr withColumnGains(const StageContext& context, StagePtr input, const EdgeTable& gains) {
    return std::make_unique<ColumnGains>(context, std::move(input), gains);
}

}  // namespace extb
