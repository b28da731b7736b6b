#include <cstdlib>

#include "opencv/settings_file.hpp"
#include "opencv/stored_settings.hpp"
#include "target.hpp"

namespace fuzz {
namespace {

namespace detail = cv::extbinomial::detail;

std::string savedText(const extb::Settings& given) {
    cv::FileStorage storage(".yml", cv::FileStorage::WRITE | cv::FileStorage::MEMORY);
    detail::writeSettings(storage, given);
    return storage.releaseAndGetString();
}

}  // namespace

void settings(const std::string& path) {
    std::string text;
    try {
        text = savedText(detail::loadSettings(path));
    } catch (const extb::Error&) {
        return;
    }
    // What has been taken must come back the same from a file of our own.
    const cv::FileStorage storage(text, cv::FileStorage::READ | cv::FileStorage::MEMORY);
    if (savedText(detail::readSettings(storage.root())) != text) std::abort();
}

}  // namespace fuzz
