#include "row_stream.hpp"

#include "arguments.hpp"
#include "backend_choice.hpp"
#include "backends/float_mode.hpp"
#include "engine/pipeline.hpp"
#include "engine/stream_image.hpp"
#include "source.hpp"

namespace cv::extbinomial::detail {
namespace {

class PipelineStream final : public RowStream {
public:
    PipelineStream(std::shared_ptr<const Recipe> recipe, int type)
        : recipe_(std::move(recipe)),
          size_(static_cast<int>(recipe_->x.axis.length), static_cast<int>(recipe_->y.axis.length)),
          type_(type),
          kernels_(chooseKernels(*recipe_, Index{size_.width} * CV_MAT_CN(type))),
          shop_{kernels_, scratch_, recipe_->lanes, CV_MAT_CN(type)},
          image_(scratch_, *recipe_, Index{kernels_.pixelBytes} * shop_.channels),
          stage_(blurStages(shop_, *recipe_, image_, {{0, size_.width}, {0, size_.height}},
                            {Output::Pixels, nullptr, true})) {
        scratch_.allocate();
    }

    int proceed(InputArray srcRows, OutputArray dstRows) override {
        if (srcRows.empty()) {
            if (dstRows.needed()) dstRows.release();
            return 0;
        }
        checkRows(srcRows);
        const UMat owner = srcRows.isUMat() ? srcRows.getUMat() : UMat();  // dstRows may be the same UMat
        Mat rows = srcRows.getMat();
        const int received = received_ + rows.rows;
        const Span ready{
            sent_, received == size_.height ? received : std::max<Index>(received - recipe_->y.reach(), 0)};

        Mat output;
        withMemoryError([&] {
            if (ready.empty()) return dstRows.release();
            dstRows.create(static_cast<int>(ready.size()), size_.width, type_);
            output = dstRows.getMat().reshape(0, static_cast<int>(ready.size()));
            if (shareMemory(rows, output)) rows = rows.clone();
        });

        const FloatModeScope floatMode;
        image_.present(planeOf(rows, 0, received_));
        if (!ready.empty()) {
            stage_->allow(ready.end);
            writeRows(*stage_, ready, planeOf(output, 0, sent_));
        }
        image_.keep(rows.rows);
        received_ = received;
        sent_ = static_cast<int>(ready.end);
        return static_cast<int>(ready.size());
    }

    int remainingInputRows() const override { return size_.height - received_; }
    int remainingOutputRows() const override { return size_.height - sent_; }

private:
    void checkRows(InputArray rows) const {
        checkImage("srcRows", rows);
        if (rows.type() != type_) {
            refuse("the type of srcRows", typeToString(rows.type()), typeToString(type_));
        }
        if (rows.cols() != size_.width) {
            refuse("the width of srcRows", describe(rows.cols()), describe(size_.width));
        }
        if (rows.rows() > remainingInputRows()) {
            refuse("the number of srcRows", describe(rows.rows()),
                   format("at most the %d rows that remain of %d", remainingInputRows(), size_.height));
        }
    }

    std::shared_ptr<const Recipe> recipe_;
    Size size_;
    int type_;
    KernelSet kernels_;
    Scratch scratch_;
    Workshop shop_;
    StreamImage image_;
    StagePtr stage_;
    int received_ = 0;
    int sent_ = 0;
};

}  // namespace

Ptr<RowStream> startStream(const std::shared_ptr<const Recipe>& recipe, int type) {
    const FloatModeScope floatMode;
    return makePtr<PipelineStream>(recipe, type);
}

}  // namespace cv::extbinomial::detail
