// What a file's records must lose before they go with a result: its sharp previews, and its old orientation.
#pragma once

#include "extblur/picture.hpp"

namespace extblur {

/// Returns false if a picture may be left in the block.
bool removePreviews(Block& block);

void resetOrientation(Block& block);

}  // namespace extblur
