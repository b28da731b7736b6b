#ifndef OPENCV_EXTBINOMIAL_FILTER_HPP
#define OPENCV_EXTBINOMIAL_FILTER_HPP

#include "opencv2/extbinomial/constants.hpp"

namespace cv {
namespace extbinomial {

//! @addtogroup extbinomial
//! @{

/** @brief Blurs an image that arrives a few rows at a time, holding about a kernel's height of it.

The rows that come out are those of ExtBinomialFilter::apply, byte for byte. Use a stream from one thread at a
time.
*/
class CV_EXPORTS_W RowStream {
public:
    virtual ~RowStream() = default;

    /** @brief Takes the image's next rows, and gives the rows of the result that they complete.

    Rows of the wrong width or type, or more than remain, throw and leave the stream as it was.

    @param srcRows any number of rows, or none. They are not needed after the call.
    @param dstRows the rows that became ready; empty if none did.
    @return their number.
    */
    CV_WRAP virtual int proceed(InputArray srcRows, OutputArray dstRows) = 0;

    /** @brief The rows that proceed has yet to be given. */
    CV_WRAP virtual int remainingInputRows() const = 0;

    /** @brief The rows that proceed has yet to give. */
    CV_WRAP virtual int remainingOutputRows() const = 0;
};

/** @brief A blur's settings, to apply to many images from any number of threads at once.

Its settings are saved and loaded as any cv::Algorithm's are.
*/
class CV_EXPORTS_W ExtBinomialFilter : public Algorithm {
public:
    /** @brief A filter of any real standard deviation.

    @param sigmaX the standard deviation across: above 0 and at most 10000.
    @param sigmaY the standard deviation down; 0 or less means sigmaX.
    @param degree 1 to 8 for a chain of that many boxes, or DEGREE_AUTO for GaussianBlur with an empty ksize.
    @param borderType one of cv::BorderTypes but for BORDER_TRANSPARENT, or BORDER_RENORMALIZE.
    */
    CV_WRAP static Ptr<ExtBinomialFilter> create(double sigmaX = 1, double sigmaY = 0,
                                                 int degree = extbinomial::DEGREE_AUTO,
                                                 int borderType = BORDER_DEFAULT);

    /** @brief The chain with exactly the weights of getWeights.

    A kernel of even length is anchored as cv::boxFilter anchors it.

    @param step the boxes' width and height; 1 leaves that axis alone.
    @param degree the number of boxes, 1 to 8.
    @param borderType as for create.
    */
    CV_WRAP static Ptr<ExtBinomialFilter> createWithStep(Size step, int degree,
                                                         int borderType = BORDER_DEFAULT);

    /** @brief GaussianBlur as a filter, with a choice of how exact it is.

    @param ksize as for GaussianBlur.
    @param sigmaX as for GaussianBlur.
    @param sigmaY as for GaussianBlur.
    @param borderType as for create.
    @param tolerance the largest error, beyond rounding, as a share of the range of the values within the
    kernel's reach. It holds at any depth. 0 means rounding only, and a negative one the depth's default.
    By default for floats, and at 1e-6 or less, nothing beyond ksize has an effect and the faintest taps are
    right to 0.1%. With 1e-4 a long kernel is several times as fast.
    */
    CV_WRAP static Ptr<ExtBinomialFilter> createGaussian(Size ksize, double sigmaX, double sigmaY = 0,
                                                         int borderType = BORDER_DEFAULT,
                                                         double tolerance = -1);

    /** @brief Opens saved settings, also after an editor has changed their encoding or line ends.

    It never returns null: a file that cannot be used throws an exception that names the cause.

    @param path a YAML, XML or JSON file of at most 1 MB.
    */
    CV_WRAP static Ptr<ExtBinomialFilter> load(const String& path);
    using Algorithm::load;

    /** @brief Blurs src into dst, which gets its size and type. */
    CV_WRAP virtual void apply(InputArray src, OutputArray dst) const = 0;

    /** @brief The window that holds every pixel that can influence one result. Half of it is a tile's halo.
     */
    CV_WRAP virtual Size getKernelSize(int depth) const = 0;

    /** @brief Starts blurring an image row by row. BORDER_WRAP is refused. The stream may outlive the filter.
     */
    CV_WRAP virtual Ptr<RowStream> start(Size wholeSize, int type) const = 0;

    /** @brief The standard deviation across; for a filter made from a step or a ksize alone, the one derived.
     */
    CV_WRAP virtual double getSigmaX() const = 0;
    /** @brief The standard deviation down; for a filter made from a step or a ksize alone, the one derived.
     */
    CV_WRAP virtual double getSigmaY() const = 0;
    /** @brief The step given to createWithStep; else 0 by 0. */
    CV_WRAP virtual Size getStep() const = 0;
    /** @brief 1 to 8, or DEGREE_AUTO. */
    CV_WRAP virtual int getDegree() const = 0;
    /** @brief The border, with BORDER_ISOLATED if that was given. */
    CV_WRAP virtual int getBorderType() const = 0;
};

//! @}

}  // namespace extbinomial
}  // namespace cv

#endif
