// The directories of a TIFF or of an Exif block, byte for byte. libtiff rounds some fields, and cannot copy a
// directory or add to one that GDAL has written.
#pragma once

#include "extblur/codecs/codecs.hpp"

namespace extblur {

struct TiffField {
    int number;
    int type;
    std::string_view values;  ///< in the file's order of bytes
    /// Of the directory that it points to, if that is Exif's.
    std::vector<TiffField> fields{};
};

using TiffFields = std::vector<TiffField>;

/// Null if there is none.
const TiffField* fieldNumbered(int number, const TiffFields& fields);

struct TiffDirectory {
    TiffFields fields;
    std::size_t linkAt;  ///< where the file points to it
    std::size_t nextAt;  ///< where it points to the next
};

/// It does not own its bytes.
class TiffView {
public:
    explicit TiffView(std::string_view bytes);

    const std::vector<TiffDirectory>& directories() const { return directories_; }
    /// Of the first directory, if there is one.
    TiffFields mainFields() const {
        return directories_.empty() ? TiffFields() : directories_.front().fields;
    }
    /// The directories that are neither previews nor masks.
    std::vector<const TiffDirectory*> pages() const;
    /// False if anything lies outside the bytes, and has been left out.
    bool isWhole() const { return isWhole_; }

    /// The values of a field of unsigned integers or fractions; none if there is no such field.
    std::vector<double> valuesOf(int number, const TiffFields& fields) const;
    double valueOf(int number, const TiffFields& fields, double fallback) const;

    std::uint64_t numberIn(std::string_view bytes) const;
    Bytes stored(std::uint64_t number, std::size_t count) const;
    /// A directory, followed by its values, for the even place `at`.
    Bytes stored(TiffFields fields, std::size_t at, std::uint64_t next) const;
    std::size_t offsetBytes() const { return offsetBytes_; }

    /// A TIFF in the same order of bytes that has nothing but these fields.
    Bytes blockOf(const TiffFields& fields) const;

private:
    std::string_view take(std::uint64_t at, std::uint64_t count);
    TiffDirectory directoryLinkedAt(std::size_t linkAt, std::size_t linkBytes, int depth);

    std::string_view bytes_;
    std::size_t offsetBytes_;
    std::uint64_t budget_;  ///< of bytes to take, which ends a loop of directories
    bool isWhole_ = true;
    std::vector<TiffDirectory> directories_;
};

}  // namespace extblur
