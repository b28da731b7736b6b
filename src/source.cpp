#include "source.hpp"

#include <functional>

#include "arguments.hpp"
#include "backend_choice.hpp"

namespace cv::extbinomial::detail {

Plane planeOf(const Mat& mat, Index left, Index top) {
    return {mat.data, static_cast<Index>(mat.step[0]), static_cast<Index>(mat.elemSize()), left, top};
}

bool shareMemory(const Mat& a, const Mat& b) {
    if (a.empty() || b.empty()) return false;
    const auto end = [](const Mat& mat) { return mat.ptr(mat.rows - 1) + mat.cols * mat.elemSize(); };
    const std::less<const uchar*>
        isBefore;  // NOLINT(modernize-use-transparent-functors): converts the operands
    return isBefore(a.data, end(b)) && isBefore(b.data, end(a));
}

Source::Source(InputArray src, int borderType) {
    checkImage("src", src);
    depth_ = checkedDepth("the depth of src", src.depth());
    border_ = checkedBorder(borderType);
    checkBackend();

    if (src.isUMat()) owner_ = src.getUMat();
    mat_ = src.getMat();
    wholeSize_ = Size(mat_.cols, mat_.rows);
    Point corner;
    if ((borderType & BORDER_ISOLATED) == 0 && mat_.isSubmatrix()) mat_.locateROI(wholeSize_, corner);
    region_ = {{corner.x, Index{corner.x} + mat_.cols}, {corner.y, Index{corner.y} + mat_.rows}};
    plane_ = place(mat_);
}

Mat Source::createOutput(OutputArray dst, int type) const {
    dst.create(mat_.rows, mat_.cols, type);
    const Mat output = dst.getMat();
    // A std::vector takes a column, but shows it as a row.
    return output.rows == mat_.rows ? output : output.reshape(0, mat_.rows);
}

bool Source::isSameAs(const Mat& output) const {
    return output.data == mat_.data && output.step[0] == mat_.step[0] && output.type() == mat_.type();
}

void Source::detachFrom(const Mat& output, const Recipe& recipe, Region region) {
    const Span columns = recipe.x.sourcesFor(region.columns);
    const Span rows = recipe.y.sourcesFor(region.rows);
    const Mat read(static_cast<int>(rows.size()), static_cast<int>(columns.size()), type(),
                   plane_.at(columns.begin, rows.begin), static_cast<std::size_t>(plane_.step));
    if (!shareMemory(read, output)) return;
    copy_ = read.clone();
    plane_ = planeOf(copy_, columns.begin, rows.begin);
}

}  // namespace cv::extbinomial::detail
