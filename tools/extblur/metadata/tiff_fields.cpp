#include "extblur/metadata/tiff_fields.hpp"

#include <tiffio.h>

namespace extblur {
namespace {

std::size_t bytesOfType(int type) {
    return type <= TIFF_IFD8 ? TIFFDataWidth(static_cast<TIFFDataType>(type)) : 0;
}

bool pointsToExif(int number) {
    return isAmong(number, {TIFFTAG_EXIFIFD, TIFFTAG_GPSIFD, TIFFTAG_INTEROPERABILITYIFD});
}

}  // namespace

const TiffField* fieldNumbered(int number, const TiffFields& fields) {
    const auto found = std::find_if(fields.begin(), fields.end(),
                                    [&](const TiffField& field) { return field.number == number; });
    return found != fields.end() ? &*found : nullptr;
}

TiffView::TiffView(std::string_view bytes) : bytes_(bytes), budget_(8 * bytes.size()) {
    offsetBytes_ = numberIn(take(2, 2)) == TIFF_VERSION_BIG ? 8 : 4;
    for (std::size_t linkAt = offsetBytes_; numberIn(take(linkAt, offsetBytes_)) != 0;) {
        TiffDirectory directory = directoryLinkedAt(linkAt, offsetBytes_, 0);
        if (directory.nextAt == 0) break;
        linkAt = directories_.emplace_back(std::move(directory)).nextAt;
    }
}

std::string_view TiffView::take(std::uint64_t at, std::uint64_t count) {
    if (at > bytes_.size() || count > bytes_.size() - at || count > budget_) {
        isWhole_ = false;
        return {};
    }
    budget_ -= count;
    return bytes_.substr(at, count);
}

TiffDirectory TiffView::directoryLinkedAt(std::size_t linkAt, std::size_t linkBytes, int depth) {
    const std::size_t countBytes = offsetBytes_ == 8 ? 8 : 2;
    const std::size_t entryBytes = 4 + 2 * offsetBytes_;
    const std::uint64_t at = numberIn(take(linkAt, linkBytes));
    const auto limited = [&](std::string_view count) {
        return std::min<std::uint64_t>(numberIn(count), bytes_.size());
    };
    std::string_view entries = take(at + countBytes, limited(take(at, countBytes)) * entryBytes);
    TiffDirectory directory{{}, linkAt, entries.empty() ? 0 : at + countBytes + entries.size()};
    for (; !entries.empty(); entries.remove_prefix(entryBytes)) {
        const auto number = static_cast<int>(numberIn(entries.substr(0, 2)));
        const auto type = static_cast<int>(numberIn(entries.substr(2, 2)));
        const std::uint64_t size = limited(entries.substr(4, offsetBytes_)) * bytesOfType(type);
        const std::string_view slot = entries.substr(4 + offsetBytes_, offsetBytes_);
        TiffField field{number, type,
                        size <= slot.size() ? slot.substr(0, size) : take(numberIn(slot), size)};
        if (field.values.empty()) continue;
        if (pointsToExif(number) && depth < 2 && size <= slot.size() && numberIn(field.values) != 0) {
            field.fields = directoryLinkedAt(slot.data() - bytes_.data(), size, depth + 1).fields;
        }
        directory.fields.push_back(std::move(field));
    }
    return directory;
}

std::vector<const TiffDirectory*> TiffView::pages() const {
    std::vector<const TiffDirectory*> found;
    for (const TiffDirectory& directory : directories_) {
        const TiffField* kind = fieldNumbered(TIFFTAG_SUBFILETYPE, directory.fields);
        if (kind == nullptr || (numberIn(kind->values) & (FILETYPE_REDUCEDIMAGE | FILETYPE_MASK)) == 0) {
            found.push_back(&directory);
        }
    }
    return found;
}

std::vector<double> TiffView::valuesOf(int number, const TiffFields& fields) const {
    const TiffField* field = fieldNumbered(number, fields);
    if (field == nullptr || !isAmong(field->type, {TIFF_BYTE, TIFF_SHORT, TIFF_LONG, TIFF_RATIONAL})) {
        return {};
    }
    const std::size_t step = bytesOfType(field->type);
    const auto at = [&](std::size_t i) {
        return static_cast<double>(numberIn(field->values.substr(i, std::min<std::size_t>(step, 4))));
    };
    std::vector<double> values;
    for (std::size_t i = 0; i < field->values.size(); i += step) {
        values.push_back(field->type != TIFF_RATIONAL ? at(i) : at(i + 4) > 0 ? at(i) / at(i + 4) : 0);
    }
    return values;
}

double TiffView::valueOf(int number, const TiffFields& fields, double fallback) const {
    const std::vector<double> values = valuesOf(number, fields);
    return values.empty() ? fallback : std::min<double>(values.front(), INT_MAX);
}

std::uint64_t TiffView::numberIn(std::string_view bytes) const {
    const Bytes highFirst = startsWith(bytes_, "MM") ? Bytes(bytes) : Bytes(bytes.rbegin(), bytes.rend());
    return bigEndianAt(highFirst, 0, highFirst.size());
}

Bytes TiffView::stored(std::uint64_t number, std::size_t count) const {
    const Bytes highFirst = bigEndian(number, count);
    return startsWith(bytes_, "MM") ? highFirst : Bytes(highFirst.rbegin(), highFirst.rend());
}

Bytes TiffView::stored(TiffFields fields, std::size_t at, std::uint64_t next) const {
    std::sort(fields.begin(), fields.end(),
              [](const TiffField& a, const TiffField& b) { return a.number < b.number; });
    Bytes entries = stored(fields.size(), offsetBytes_ == 8 ? 8 : 2);
    const std::size_t valuesAt = at + entries.size() + fields.size() * (4 + 2 * offsetBytes_) + offsetBytes_;
    Bytes values;
    for (const TiffField& field : fields) {
        const bool isLink = pointsToExif(field.number);
        const int type = !isLink ? field.type : offsetBytes_ == 8 ? TIFF_IFD8 : TIFF_LONG;
        entries += stored(field.number, 2) + stored(type, 2) +
                   stored(isLink ? 1 : field.values.size() / bytesOfType(type), offsetBytes_);
        if (!isLink && field.values.size() <= offsetBytes_) {
            entries.append(field.values).append(offsetBytes_ - field.values.size(), '\0');
            continue;
        }
        entries += stored(valuesAt + values.size(), offsetBytes_);
        values += isLink ? stored(field.fields, valuesAt + values.size(), 0) : Bytes(field.values);
        values.append(values.size() % 2, '\0');
    }
    return entries + stored(next, offsetBytes_) + values;
}

Bytes TiffView::blockOf(const TiffFields& fields) const {
    const Bytes start = Bytes(bytes_.substr(0, 2)) + stored(TIFF_VERSION_CLASSIC, 2);
    return start + stored(8, 4) + TiffView(start).stored(fields, 8, 0);
}

}  // namespace extblur
