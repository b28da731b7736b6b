// What takes the place of each codec in this folder whose library the build lacks.
#include "extblur/maps.hpp"
#include "extblur/sidecars.hpp"

namespace extblur {

[[noreturn]] void refuseForLackOf(const std::string& format, const std::string& package) {
    throw std::runtime_error("this extblur was built without " + format + ": install " + package +
                             ", and build it again");
}

#ifndef EXTBLUR_HAS_HEIF
Document readHeif(const Path& /*path*/) {
    refuseForLackOf("HEIC and AVIF", "libheif-dev");
}
Bytes encodeHeif(const std::string& /*extension*/, const Document& /*document*/) {
    refuseForLackOf("HEIC and AVIF", "libheif-dev");
}
#endif

#ifndef EXTBLUR_HAS_JXL
Document readJxl(const Path& /*path*/) {
    refuseForLackOf("JPEG XL", "libjxl-dev");
}
Bytes encodeJxl(const std::string& /*extension*/, const Document& /*document*/) {
    refuseForLackOf("JPEG XL", "libjxl-dev");
}
#endif

#ifndef EXTBLUR_HAS_FITS
Document readFits(const Path& /*path*/) {
    refuseForLackOf("FITS", "libcfitsio-dev");
}
#endif

#ifndef EXTBLUR_HAS_GDAL
/// The usual names are enough to tell that GDAL is needed.
std::vector<Path> sidecarsOf(const Path& path) {
    const std::string own = path.extension().string();
    std::vector<std::string> endings{own + ".aux.xml", own + ".msk", own + ".ovr", own + "w", ".wld", ".rpb"};
    endings.push_back(worldFileOf(path).extension().string());
    for (const std::string& ending : endings) {
        for (const std::string& spelling : {ending, cv::toLowerCase(ending), cv::toUpperCase(ending)}) {
            const Path sidecar = Path(path).replace_extension(spelling);
            std::error_code absent;
            if (std::filesystem::is_regular_file(sidecar, absent)) {
                refuseForLackOf("maps, to which " + sidecar.filename().string() + " belongs", "libgdal-dev");
            }
        }
    }
    return {};
}
Document readMap(const Path& /*path*/, const std::vector<Path>& /*sidecars*/, const Reader& /*read*/) {
    refuseForLackOf("maps", "libgdal-dev");
}
std::vector<File> encodeMap(const Path& /*path*/, const Format& /*format*/, const Document& /*document*/) {
    refuseForLackOf("maps", "libgdal-dev");
}
#endif

}  // namespace extblur
