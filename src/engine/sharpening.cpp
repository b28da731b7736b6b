#include "engine/row_buffer.hpp"
#include "engine/stages.hpp"

namespace cv::extbinomial::detail {
namespace {

class Sharpening final : public Stage {
public:
    Sharpening(const Workshop& shop, StagePtr&& blurred, const Image& source, SharpenAmounts amounts)
        : Stage(blurred->region(), 1),
          shop_(shop),
          blurred_(shop, std::move(blurred), {1, false}),
          source_(source),
          amounts_(amounts) {}

    void allow(Index end) override { blurred_.allow(end); }

    void write(Span rows, Byte* const* out) override {
        const Span columns = region().columns;
        shop_.kernels.sharpen(*blurred_.fetch(rows), source_.at(columns.begin, rows.begin), amounts_, *out,
                              shop_.samples(columns));
    }

private:
    const Workshop& shop_;
    RowBuffer blurred_;
    const Image& source_;
    SharpenAmounts amounts_;
};

}  // namespace

StagePtr sharpening(const Workshop& shop, StagePtr blurred, const Image& source, SharpenAmounts amounts) {
    return std::make_unique<Sharpening>(shop, std::move(blurred), source, amounts);
}

}  // namespace cv::extbinomial::detail
