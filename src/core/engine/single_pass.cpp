#include "core/engine/single_pass.hpp"

#include <array>
#include <cstring>

#include "core/engine/rows/border_copies.hpp"
#include "core/engine/rows/source_rows.hpp"
#include "core/engine/work_weights.hpp"

namespace extb {
namespace {

/// For a recipe that has the shape of a single pass.
const Fir& firOf(const AxisRecipe& recipe) {
    return std::get<Fir>(recipe.form);
}

/// The source is read where it lies, but for the ends of its rows, which are copied with their border:
///
///     source         a b c d e f g h i j k l
///     left piece   b a b c d e
///     middle               d e f g h i
///     right piece                h i j k l k
class SinglePassStage final : public Stage {
public:
    SinglePassStage(const StageContext& context, const Recipe& recipe,
                    const SinglePassKernel* kernelsByRadius, const Image& source, Region region)
        : Stage(region, kBatch),
          context_(context),
          radius_(firOf(recipe.x).size() / 2),
          kernel_(kernelsByRadius[radius_ - 1]),
          read_(recipe.x.sourcesFor(region.columns)),
          source_(context, source, recipe.y.axis, read_, kBatch),
          weightsX_(firOf(recipe.x), context.work),
          weightsY_(recipe.wholeWeights ? recipe.wholeWeights->down : firOf(recipe.y), context.work),
          across_(recipe.wholeWeights ? recipe.wholeWeights->across.data() : weightsX_.taps().weights) {
        if (recipe.signedWeights) across_ = &*recipe.signedWeights;
        const Index channels = context.channels;
        const Axis& axis = recipe.x.axis;
        const Span all{region.columns.begin * channels, region.columns.end * channels};
        const Span inner = all.clippedTo({radius_ * channels, (axis.length - radius_) * channels});
        // All steps but the last lie whole steps from the first sample, so that they are aligned if it is.
        const Index step = kernel_.step;
        EXTB_ASSERT(all.size() >= step);
        const Index end = all.end - all.size() % step;
        const Span middle{all.begin + roundUp(inner.begin - all.begin, step),
                          end - roundUp(std::max<Index>(end - inner.end, 0), step)};
        const bool isShort = context.sourceBytes(region.columns.size()) <= kMostCopiedBytes || middle.empty();
        pieces_.reserve(4);
        if (isShort) {
            addPiece(axis, {all.begin, end});
        } else {
            for (const Span part : {middle, Span{all.begin, middle.begin}, Span{middle.end, end}}) {
                if (!part.empty()) addPiece(axis, part);
            }
        }
        if (end < all.end) addPiece(axis, {all.end - step, all.end});
    }

    void allow(Index /*end*/) override {}

    void write(Span rows, Byte* const* out) override {
        if (rows.begin == region().rows.begin) start(out[0]);
        advance({rows.begin + radius_, rows.end + radius_}, out);
    }

private:
    static constexpr Index kBatch = 16;
    /// A row this short is copied whole sooner than its two ends are.
    static constexpr Index kMostCopiedBytes = 512;

    /// Neighbouring samples of the result.
    struct Piece {
        SinglePassRun run;
        Scratch::Buffer state;
        Index stateBytes;
        BorderCopies border;
        Index copyStep = 0;  ///< 0 if the piece reads no border, and so needs no copies
        Scratch::Buffer copies{};
        Span insideBytes{};   ///< of the source's rows
        Index insideAt = 0;   ///< in the copies
        Index zeroBytes = 0;  ///< a border of zeros is written once for all rows
    };

    void addPiece(const Axis& axis, Span samples) {
        const Index channels = context_.channels;
        const Index sampleBytes = context_.kernels.fromPixels.sampleBytes;
        const Index pixelBytes = context_.sourceBytes(1);
        const Span pixels{samples.begin / channels - radius_, (samples.end - 1) / channels + 1 + radius_};
        const bool isCopied = !axis.inside().covers(pixels);

        SinglePassRun run{};
        run.weightsX = across_;
        run.weightsY = weightsY_.taps().weights;
        run.pixelBytes = pixelBytes;
        run.inOffset =
            samples.begin * sampleBytes - (radius_ + (isCopied ? pixels : read_).begin) * pixelBytes;
        run.outOffset =
            (samples.begin - region().columns.begin * channels) * context_.kernels.toPixels.sampleBytes;
        run.width = samples.size();
        const Index stateBytes = samples.size() / kernel_.step * kernel_.stateBytes;
        Piece& piece = pieces_.emplace_back(
            Piece{run, context_.scratch.reserve(stateBytes), stateBytes, BorderCopies(pixelBytes)});
        if (!isCopied) return;

        const auto inSource = [&](Index x) { return (x - read_.begin) * pixelBytes; };
        const auto inCopy = [&](Index x) { return (x - pixels.begin) * pixelBytes; };
        const Span inside = pixels.clippedTo(axis.inside());
        piece.copyStep = inCopy(pixels.end);
        piece.copies = context_.scratch.reserve(kBatch * piece.copyStep);
        piece.insideBytes = {inSource(inside.begin), inSource(inside.end)};
        piece.insideAt = inCopy(inside.begin);
        if (axis.padsWithConstant()) {
            piece.zeroBytes = kBatch * piece.copyStep;
            return;
        }
        for (const Span outside : {axis.before(pixels), axis.after(pixels)}) {
            axis.forEachRun(outside, [&](Span some, Index first, Index step) {
                piece.border.add({inSource(first), step * pixelBytes, inCopy(some.begin), some.size()});
            });
        }
    }

    /// Takes in the rows before the first one's last. What that writes to `spare` means nothing.
    void start(Byte* spare) {
        for (const Piece& piece : pieces_) {
            std::fill_n(piece.state.data(), piece.stateBytes, Byte{0});
            if (piece.zeroBytes > 0) std::fill_n(piece.copies.data(), piece.zeroBytes, Byte{0});
        }
        std::array<Byte*, kBatch> out{};
        out.fill(spare);
        advance({region().rows.begin - radius_, region().rows.begin + radius_}, out.data());
    }

    void advance(Span rows, Byte* const* out) {
        const Byte* const* source = source_.fetch(rows);
        std::array<Byte*, kBatch> copies{};
        for (Piece& piece : pieces_) {
            SinglePassRun& run = piece.run;
            run.in = source;
            if (piece.copyStep > 0) {
                copy(piece, source, copies.data(), rows.size());
                run.in = copies.data();
            }
            run.out = out;
            run.rows = rows.size();
            run.state = piece.state.data();
            kernel_.advance(run);
        }
    }

    static void copy(const Piece& piece, const Byte* const* source, Byte** copies, Index rows) {
        const Index from = piece.insideBytes.begin;
        const Index to = piece.insideAt;
        const auto bytes = static_cast<std::size_t>(piece.insideBytes.size());
        const Index step = piece.copyStep;
        Byte* row = piece.copies.data();
        for (Index i = 0; i < rows; ++i, row += step) {
            copies[i] = row;
            std::memcpy(row + to, source[i] + from, bytes);
        }
        piece.border.apply(source, copies, rows);
    }

    const StageContext& context_;
    Index radius_;
    SinglePassKernel kernel_;
    Span read_;
    SourceRows source_;
    WorkWeights weightsX_;
    WorkWeights weightsY_;
    const void* across_;
    std::vector<Piece> pieces_;
};

}  // namespace

StagePtr singlePassStage(const StageContext& context, const Recipe& recipe, const Image& source,
                         Region region) {
    const KernelSet& kernels = context.kernels;
    return std::make_unique<SinglePassStage>(context, recipe,
                                             recipe.passes == Passes::SingleBinomial  ? kernels.binomialPass
                                             : recipe.passes == Passes::SingleSigned  ? kernels.signedPass
                                             : recipe.passes == Passes::SingleWidened ? &kernels.widenedPass
                                                                                      : kernels.weightedPass,
                                             source, region);
}

}  // namespace extb
