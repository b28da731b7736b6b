// How a document is made to fit a format.
#pragma once

#include "extblur/formats.hpp"

namespace extblur {

struct Fitted {
    Document document;
    std::vector<std::string> losses{};  ///< each completes "it cannot hold"
};

/// Only a result that replaces its file keeps that file's records, and lists those that it cannot as losses.
Fitted fitted(const Document& document, const Format& format);

}  // namespace extblur
