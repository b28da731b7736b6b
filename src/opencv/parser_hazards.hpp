// OpenCV's parsers crash or hang on some damaged text. This keeps such text from them.
#pragma once

#include <string>
#include <string_view>

namespace cv::extbinomial::detail {

/// The key under which `nestedYaml` puts a document.
constexpr const char* kYamlNest = "document";

/// The first document of a YAML text that ends in a line feed, as the value of one key. OpenCV's parser may
/// hang on what follows a document, and this one cannot end before the text does.
std::string nestedYaml(std::string_view text);

/// What makes the text unsafe to parse, in words that follow "which". Null if nothing is known to.
const char* hazardIn(std::string_view text);

}  // namespace cv::extbinomial::detail
