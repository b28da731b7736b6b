#include "opencv/errors.hpp"

namespace cv::extbinomial::detail {
namespace {

Error::Code codeOf(extb::Fault fault) {
    switch (fault) {
        case extb::Fault::OutOfRange:
            return Error::StsOutOfRange;
        case extb::Fault::UnsupportedType:
            return Error::StsUnsupportedFormat;
        case extb::Fault::Null:
            return Error::StsNullPtr;
        case extb::Fault::Unreadable:
            return Error::StsParseError;
        case extb::Fault::BadArgument:
            break;
    }
    return Error::StsBadArg;
}

}  // namespace

void throwAsOpenCv(const extb::Error& refusal) {
    error(codeOf(refusal.fault()), refusal.what(), "cv::extbinomial", __FILE__, __LINE__);
    std::abort();  // cv::error always throws, but not every version says so
}

}  // namespace cv::extbinomial::detail
