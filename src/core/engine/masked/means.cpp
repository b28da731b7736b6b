#include "core/engine/masked/means.hpp"

#include "core/engine/masked/quotient.hpp"
#include "core/engine/work_weights.hpp"

namespace extb {
namespace {

/// What a blur of the valid samples or of their weights starts from: work, with zeros for the other samples.
class ValidSlices final : public Stage {
public:
    enum class Of { Samples, Weights };

    ValidSlices(const KernelSet& kernels, WorkType work, const Validity& validity, Of what, const Axis& axis,
                Region region)
        : Stage(region, 1), kernels_(kernels), validity_(validity), axis_(axis) {
        if (what == Of::Weights) widening_.emplace(Fir{{1.0}}, work);
    }

    void allow(Index /*end*/) override {}
    bool canSkip() const override { return true; }

    void write(Span slices, Byte* const* out) override {
        const Index source = axis_.source(slices.begin);
        const Index count = validity_.samples();
        if (source == Axis::kConstant) {
            std::fill_n(*out, count * kernels_.toWork.sampleBytes, Byte{0});
        } else if (widening_) {
            const Byte* weights = validity_.at(0, source);
            kernels_.fromValidity.verticalFir(&weights, 1, widening_->taps(), out, 1, count);
        } else {
            kernels_.readValid(validity_.withSamples(source), *out, count);
        }
    }

private:
    const KernelSet& kernels_;
    const Validity& validity_;
    const Axis& axis_;
    std::optional<WorkWeights> widening_;
};

/// A direct FIR widens each byte once for each tap; a pass of its own does it once. Timed on a Zen 3, that
/// pass loses up to 10% below this size, and for 8-bit images draws level here. A volume's slices are
/// widened a few cache lines at a time, which takes less memory.
bool repaysWidening(const Subvolume& subvolume) {
    constexpr Index kMostTapsOnBytes = 12;
    const Fir* fir = subvolume.axes[0].recipeOrCopy().directFir();
    return subvolume.horizontal == 1U && fir != nullptr && fir->size() > kMostTapsOnBytes;
}

}  // namespace

StagePtr meanStages(const StageContext& context, const VolumeKernels& kernels, const Subvolume& subvolume,
                    const VolumeSource& source, const Holes& holes, Depth output) {
    auto validity = std::make_unique<Validity>(context, subvolume, source, holes);
    const auto firstStage = [&](ValidSlices::Of what) -> FirstStage {
        return [&, what](Region read) {
            return std::make_unique<ValidSlices>(context.kernels, context.work, *validity, what,
                                                 subvolume.axes[0].recipeOrCopy().axis, read);
        };
    };
    Fraction fraction;
    fraction.sums =
        volumeStages(context, kernels, subvolume, source, Output::Work, firstStage(ValidSlices::Of::Samples));
    fraction.weights = volumeStages(
        validity->contextOfReaders(), validity->kernelsOfReaders(), subvolume, validity->asSource(),
        Output::Work, repaysWidening(subvolume) ? firstStage(ValidSlices::Of::Weights) : nullptr);
    auto originals = std::make_unique<Originals>(context, subvolume, source, *validity, holes, output);
    return quotient(context, std::move(validity), std::move(fraction), std::move(originals));
}

}  // namespace extb
