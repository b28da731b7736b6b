#include "extblur/sidecars.hpp"

#include "extblur/maps.hpp"

namespace extblur {
namespace {

/// Other sidecars that are not derived are a supplier's notes, which may be for a whole scene.
bool givesPosition(const Path& sidecar) {
    return isWorldFile(sidecar) || isAmong(lowerExtensionOf(sidecar), {".tab", ".rpb"}) ||
           cv::toLowerCase(sidecar.filename().string()).find("_rpc.txt") != std::string::npos;
}

/// As a.wld may serve a.jpg as well as a.png, and a.tfw a.tiff as well as a.tif.
bool mayServeAnother(const Path& sidecar, const Path& picture, const std::vector<Path>& sidecars) {
    if (startsWith(sidecar.filename().string(), picture.filename().string()) ||
        !std::filesystem::exists(sidecar)) {
        return false;
    }
    const auto isOwn = [&](const Path& file) {
        return std::any_of(sidecars.begin(), sidecars.end(),
                           [&](const Path& own) { return own.filename() == file.filename(); });
    };
    const bool isForOneFormat = lowerExtensionOf(sidecar) == lowerExtensionOf(worldFileOf(picture));
    for (const Path& other :
         std::filesystem::directory_iterator(std::filesystem::absolute(picture).parent_path())) {
        if (other.stem() != picture.stem() || other.filename() == picture.filename() || isOwn(other)) {
            continue;
        }
        if (!isForOneFormat || lowerExtensionOf(worldFileOf(other)) == lowerExtensionOf(sidecar)) return true;
    }
    return false;
}

}  // namespace

Path worldFileOf(const Path& picture) {
    const std::string own = picture.extension().string();
    return Path(picture).replace_extension(own.empty() ? ".wld" : own.substr(0, 2) + own.back() + "w");
}

bool isWorldFile(const Path& sidecar) {
    const std::string extension = lowerExtensionOf(sidecar);
    return extension == ".wld" || (!extension.empty() && extension.back() == 'w');
}

bool hasOverviews(const Path& sidecar) {
    return isAmong(lowerExtensionOf(sidecar), {".ovr", ".aux", ".rrd"});
}

bool isDerived(const Path& sidecar) {
    return hasOverviews(sidecar) || lowerExtensionOf(sidecar) == ".msk" ||
           lowerExtensionOf(sidecar.stem()) + lowerExtensionOf(sidecar) == ".aux.xml";
}

Path nameWithSidecars(const Path& path) {
    const bool isLink = std::filesystem::is_symlink(path) && std::filesystem::is_regular_file(path);
    return isLink && sidecarsOf(path).empty() ? std::filesystem::canonical(path) : path;
}

void replaceWithSidecars(std::vector<File> files, bool isInPlace) {
    const Path picture = files.front().path;
    std::vector<Path> found = sidecarsOf(picture);
    const auto staysAsItIs = [&](const Path& sidecar) {
        return (!isDerived(sidecar) && (isInPlace || !givesPosition(sidecar))) ||
               mayServeAnother(sidecar, picture, found);
    };
    files.erase(std::remove_if(files.begin() + 1, files.end(),
                               [&](const File& file) { return staysAsItIs(file.path); }),
                files.end());
    replaceFiles(files, [&] {
        for (const Path& orphan : sidecarsOf(picture)) {
            found.push_back(orphan);  // which had lost their picture
        }
        for (const Path& sidecar : found) {
            const auto isNew = [&](const File& file) { return file.path.filename() == sidecar.filename(); };
            if (std::none_of(files.begin(), files.end(), isNew) && !staysAsItIs(sidecar)) {
                std::filesystem::remove(sidecar);
            }
        }
    });
}

}  // namespace extblur
