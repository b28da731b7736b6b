// The functions on images that are more than a Filter. Each constructor checks the arguments, so that a face
// can refuse them before it touches its output.
#pragma once

#include "core/plan/directional.hpp"
#include "core/run/filter.hpp"

namespace extb {

/// blurSharpen.
class Sharpener {
public:
    Sharpener(double sigma, double blurAmount, double sharpenAmount, double threshold, int degree,
              int borderType, double tolerance);

    /// `target` has the source's size, channels and depth.
    void apply(const Machine& machine, const SourceView& source, const ImageView& target) const;

private:
    SharpenAmounts amounts_;
    Filter filter_;
};

/// gradient and edgeMagnitude. Outputs are 32-bit floats of the source's size.
class EdgeFinder {
public:
    EdgeFinder(double sigma, int degree, int borderType, double tolerance);

    /// Each output has the source's channels. One that is left out is not computed.
    void slopes(const Machine& machine, const SourceView& source, const std::optional<ImageView>& dx,
                const std::optional<ImageView>& dy) const;
    /// `target` has one channel.
    void magnitude(const Machine& machine, const SourceView& source, const ImageView& target) const;

private:
    Filter filter_;
};

struct SeparableCall {
    std::vector<double> kernelX;
    std::vector<double> kernelY;
    Index anchorX = -1;  ///< a negative one means the middle
    Index anchorY = -1;
    double delta = 0;
    int borderType = code::kBorderReflect101;
    double tolerance = kUsualTolerance;
    bool standsIn = false;  ///< see GaussianCall
};

/// sepFilter2D.
class SeparableFilter {
public:
    SeparableFilter(SeparableCall call, Depths depths);

    /// Refuses a kernel of this shape, before a face has copied it.
    static void checkShape(const char* name, Extent size, int channels);

    /// `target` has the source's size and channels. Both have the depths that this was made for.
    void apply(const Machine& machine, const SourceView& source, const ImageView& target) const;

    const Request& request() const { return request_; }

private:
    Request request_;
};

class DirectionalBlur {
public:
    DirectionalBlur(double sigmaAlong, double sigmaAcross, double angle, int borderType);

    /// Refuses an image for which the ellipse would take work out of all proportion.
    void checkImage(const ImageView& image) const;

    /// `target` has the source's size, channels and depth.
    void apply(const Machine& machine, const SourceView& source, const ImageView& target) const;

private:
    Ellipse ellipse_;
    Border border_;
};

class MaskedBlur {
public:
    MaskedBlur(double sigma, bool fill, double tolerance);

    int radius() const { return automaticRadius(sigma_, Depth::F32); }
    double toleranceFor(Depth depth) const;

    /// Refuses a mask that is not of the source's size.
    static void checkMaskSize(Extent mask, Extent source);

    /// `source` is a whole image. `mask` has one channel of bytes, and `target` is like the source.
    void apply(const Machine& machine, const ImageView& source, const std::optional<ImageView>& mask,
               const ImageView& target) const;

private:
    double sigma_;
    bool fill_;
    double tolerance_;
};

}  // namespace extb
