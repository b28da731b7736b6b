#include "opencv/row_stream.hpp"

#include "core/run/stream.hpp"
#include "opencv/arrays.hpp"
#include "opencv/errors.hpp"
#include "opencv/machine.hpp"

namespace cv::extbinomial::detail {
namespace {

class StreamOnCore final : public RowStream {
public:
    StreamOnCore(const extb::Filter& filter, Size wholeSize, int type, extb::Depth depth)
        : stream_(filter, openCvMachine().backend, extentOf(wholeSize), CV_MAT_CN(type), {depth, depth}),
          type_(type) {}

    int proceed(InputArray srcRows, OutputArray dstRows) override {
        if (srcRows.empty()) {
            if (dstRows.needed()) dstRows.release();
            return 0;
        }
        return withOpenCvErrors([&] {
            checkImage("srcRows", srcRows);
            if (srcRows.type() != type_) {
                extb::refuse("the type of srcRows", typeToString(srcRows.type()), typeToString(type_));
            }
            const InputImage piece(srcRows, BORDER_ISOLATED);
            const Size ready = sizeOf(stream_.readyAfter(piece.view().image.size));
            if (ready.empty()) {
                dstRows.release();
                stream_.proceed(piece.view().image, {});
            } else {
                stream_.proceed(piece.view().image, OutputImage(dstRows, ready, type_).view());
            }
            return ready.height;
        });
    }

    int remainingInputRows() const override { return static_cast<int>(stream_.remainingInputRows()); }
    int remainingOutputRows() const override { return static_cast<int>(stream_.remainingOutputRows()); }

private:
    extb::BlurStream stream_;
    int type_;
};

}  // namespace

Ptr<RowStream> startStream(const extb::Filter& filter, Size wholeSize, int type) {
    const extb::Depth depth = checkedDepthOfType(type);
    return Ptr<RowStream>(std::make_shared<StreamOnCore>(filter, wholeSize, type, depth));
}

}  // namespace cv::extbinomial::detail
