// The items of a HEIC or AVIF, of which libheif 1.15 tells only some.
#pragma once

#include <map>
#include <set>

#include "extblur/metadata/containers.hpp"

namespace extblur {

/// It does not own the file's bytes.
class HeifItems {
public:
    explicit HeifItems(std::string_view file);

    bool isTile(std::uint64_t id) const { return tiles_.count(id) > 0; }
    /// What a library may lack the means for, in a file that is whole; or nothing.
    std::string unusualPart() const;
    /// Notes the items and properties that a result lacks.
    void describe(Document& document) const;

private:
    Pieces boxes_;
    Pieces meta_;
    std::map<std::uint64_t, std::string_view> types_;
    std::set<std::uint64_t> tiles_;
};

}  // namespace extblur
