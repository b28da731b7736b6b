#pragma once

#include "engine/recipe.hpp"
#include "opencv2/extbinomial/filter.hpp"

namespace cv::extbinomial::detail {

Ptr<RowStream> startStream(const std::shared_ptr<const Recipe>& recipe, int type);

}  // namespace cv::extbinomial::detail
