// The block of a camera's facts that most formats share. It is laid out as a TIFF.
#pragma once

#include "extblur/metadata/tiff_fields.hpp"

namespace extblur {

/// Gives `traits` the resolution and the colours that the fields name and it lacks. Returns their
/// orientation.
int adoptExif(const TiffView& tiff, const TiffFields& fields, Traits& traits);

/// The same from a block, which `traits` gets too. It may have a few bytes of its format's own in front.
int addExif(std::string_view block, Traits& traits, const std::string& code = "");

/// A block with nothing but the orientation and the resolution.
Bytes exifBlockOf(const Traits& traits);

/// Makes a block say that the pixels are upright.
void resetExifOrientation(Bytes& block);

/// Wipes and unlinks the thumbnail. Nothing moves, as a maker's note may count on where its parts lie.
/// Returns whether this is a block of Exif at all.
bool wipeExifThumbnail(Bytes& block);

}  // namespace extblur
