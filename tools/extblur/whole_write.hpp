// The one way by which bytes reach a disk: whole, or not at all.
#pragma once

#include "extblur/codecs/codecs.hpp"

namespace extblur {

struct File {
    Path path;
    Bytes bytes;
};

/// A hidden file that is removed unless it has been renamed. While there is one, an interrupt waits.
class Draft {
public:
    /// It has the owner, permissions and attributes of `model`, if that is a file; without a model it is
    /// private.
    Draft(const Path& folder, std::string_view bytes, const Path& model = {});
    ~Draft();
    Draft(const Draft&) = delete;
    Draft& operator=(const Draft&) = delete;

    const Path& path() const { return path_; }

private:
    struct InterruptsHeld {
        InterruptsHeld();
        ~InterruptsHeld();
        InterruptsHeld(const InterruptsHeld&) = delete;
        InterruptsHeld& operator=(const InterruptsHeld&) = delete;
    } held_;
    Path path_;
};

/// Writes them all, and only then puts them in place and calls `finish`.
void replaceFiles(const std::vector<File>& files, const std::function<void()>& finish);

/// For `errno`.
[[noreturn]] void throwSystemError();

}  // namespace extblur
