// What takes the place of each codec in this folder whose library the build lacks.
#include "extblur/codecs/codecs.hpp"

namespace extblur {

[[noreturn]] void refuseForLackOf(const std::string& format, const std::string& package) {
    throw std::runtime_error("this extblur was built without " + format + ": install " + package +
                             ", and build it again");
}

#ifndef EXTBLUR_HAS_HEIF
Document readHeif(const Path& /*path*/) {
    refuseForLackOf("HEIC and AVIF", "libheif-dev");
}
void writeHeif(const Path& /*path*/, const std::string& /*extension*/, const Document& /*document*/) {
    refuseForLackOf("HEIC and AVIF", "libheif-dev");
}
#endif

#ifndef EXTBLUR_HAS_JXL
Document readJxl(const Path& /*path*/) {
    refuseForLackOf("JPEG XL", "libjxl-dev");
}
void writeJxl(const Path& /*path*/, const std::string& /*extension*/, const Document& /*document*/) {
    refuseForLackOf("JPEG XL", "libjxl-dev");
}
#endif

#ifndef EXTBLUR_HAS_FITS
Document readFits(const Path& /*path*/) {
    refuseForLackOf("FITS", "libcfitsio-dev");
}
#endif

}  // namespace extblur
