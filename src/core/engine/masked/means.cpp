#include "core/engine/masked/means.hpp"

#include "core/engine/masked/quotient.hpp"

namespace extb {
namespace {

/// The valid samples as work, with zeros for the others and for a constant border.
class ValidSlices final : public Stage {
public:
    ValidSlices(const KernelSet& kernels, const Validity& validity, const Axis& axis, Region region)
        : Stage(region, 1), kernels_(kernels), validity_(validity), axis_(axis) {}

    void allow(Index /*end*/) override {}
    bool canSkip() const override { return true; }

    void write(Span slices, Byte* const* out) override {
        const Index source = axis_.source(slices.begin);
        if (source == Axis::kConstant) {
            std::fill_n(*out, validity_.samples() * kernels_.toWork.sampleBytes, Byte{0});
        } else {
            kernels_.readValid(validity_.withSamples(source), *out, validity_.samples());
        }
    }

private:
    const KernelSet& kernels_;
    const Validity& validity_;
    const Axis& axis_;
};

}  // namespace

StagePtr meanStages(const StageContext& context, const VolumeKernels& kernels, const Subvolume& subvolume,
                    const VolumeSource& source, const Holes& holes, Depth output) {
    auto validity = std::make_unique<Validity>(context, subvolume, source, holes);
    const FirstStage validSlices = [&](Region read) {
        return std::make_unique<ValidSlices>(context.kernels, *validity,
                                             subvolume.axes[0].recipeOrCopy().axis, read);
    };
    Fraction fraction;
    fraction.sums = volumeStages(context, kernels, subvolume, source, Output::Work, validSlices);
    fraction.weights = volumeStages(validity->contextOfReaders(), validity->kernelsOfReaders(), subvolume,
                                    validity->asSource(), Output::Work);
    auto originals = std::make_unique<Originals>(context, subvolume, source, *validity, holes, output);
    return quotient(context, std::move(validity), std::move(fraction), std::move(originals));
}

}  // namespace extb
