#include "extblur/sidecars.hpp"

#include "extblur/maps.hpp"

namespace extblur {
namespace {

/// Overviews, masks and statistics. What else their files say has gone into the result.
bool isDerived(const Path& sidecar) {
    const std::string extension = cv::toLowerCase(sidecar.extension().string());
    return isAmong(extension, {".ovr", ".msk", ".aux", ".rrd"}) ||
           (extension == ".xml" && sidecar.stem().extension() == ".aux");
}

/// As a.wld may serve a.jpg as well as a.png.
bool servesAnother(const Path& sidecar, const Path& picture) {
    if (startsWith(sidecar.filename().string(), picture.filename().string() + ".") ||
        !std::filesystem::exists(sidecar)) {
        return false;
    }
    for (const Path& other :
         std::filesystem::directory_iterator(std::filesystem::absolute(picture).parent_path())) {
        if (other.stem() != picture.stem() || other.filename() == picture.filename()) continue;
        for (const Path& used : sidecarsOf(other)) {
            if (used.filename() == sidecar.filename() && !isDerived(other)) return true;
        }
    }
    return false;
}

}  // namespace

Path nameWithSidecars(const Path& path) {
    const bool isLink = std::filesystem::is_symlink(path) && std::filesystem::is_regular_file(path);
    return isLink && sidecarsOf(path).empty() ? std::filesystem::canonical(path) : path;
}

void replaceWithSidecars(std::vector<File> files, bool isInPlace) {
    const Path picture = files.front().path;
    const auto staysAsItIs = [&](const Path& sidecar) {
        return (isInPlace && !isDerived(sidecar)) || servesAnother(sidecar, picture);
    };
    files.erase(std::remove_if(files.begin() + 1, files.end(),
                               [&](const File& file) { return staysAsItIs(file.path); }),
                files.end());
    const auto removeStale = [&](const std::vector<Path>& sidecars) {
        for (const Path& sidecar : sidecars) {
            const auto isNew = [&](const File& file) { return file.path.filename() == sidecar.filename(); };
            if (std::none_of(files.begin(), files.end(), isNew) && !staysAsItIs(sidecar)) {
                std::filesystem::remove(sidecar);
            }
        }
    };
    const std::vector<Path> old = sidecarsOf(picture);
    replaceFiles(files, [&] {
        removeStale(old);
        removeStale(sidecarsOf(picture));  // those that had lost their picture
    });
}

}  // namespace extblur
