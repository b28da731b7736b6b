#include "extblur/whole_write.hpp"

#include <atomic>
#include <csignal>
#include <cstring>
#include <list>
#include <map>
#include <random>

#ifndef _WIN32
#include <sys/stat.h>
#include <unistd.h>
#endif
#ifdef __linux__
#include <sys/xattr.h>
#endif

namespace extblur {
namespace {

namespace fs = std::filesystem;

std::atomic<int> heldInterrupt{0};
int holders = 0;
std::map<int, void (*)(int)> earlierHandlers;

void copyOwner([[maybe_unused]] const Path& model, [[maybe_unused]] const Path& draft) {
#ifndef _WIN32
    struct stat wanted {};
    struct stat given {};
    if (stat(model.c_str(), &wanted) != 0 || stat(draft.c_str(), &given) != 0) throwSystemError();
    if ((wanted.st_uid != given.st_uid || wanted.st_gid != given.st_gid) &&
        chown(draft.c_str(), wanted.st_uid, wanted.st_gid) != 0) {
        throw std::runtime_error("it has another owner or group, which the result could not keep");
    }
#endif
}

/// The user's tags, and the list of who may read it.
void copyAttributes([[maybe_unused]] const Path& model, [[maybe_unused]] const Path& draft) {
#ifdef __linux__
    constexpr std::size_t kMostBytes = 1 << 16;  // of the names, and of a value
    Bytes names(kMostBytes, '\0');
    Bytes value(kMostBytes, '\0');
    names.resize(std::max<ssize_t>(listxattr(model.c_str(), names.data(), names.size()), 0));
    for (const char* name = names.c_str(); *name != '\0'; name += std::strlen(name) + 1) {
        if (!startsWith(name, "user.") && !startsWith(name, "system.posix_acl")) continue;
        const ssize_t size = getxattr(model.c_str(), name, value.data(), value.size());
        if (size < 0 || setxattr(draft.c_str(), name, value.data(), size, 0) != 0) throwSystemError();
    }
#endif
}

void fill(std::FILE* file, std::string_view bytes) {
    if (std::fwrite(bytes.data(), 1, bytes.size(), file) != bytes.size() || std::fflush(file) != 0) {
        throwSystemError();
    }
#ifndef _WIN32
    // Some file systems find that they are full only now, and a power cut must not leave the name without
    // bytes.
    if (fsync(fileno(file)) != 0 && errno != EINVAL && errno != ENOTSUP) throwSystemError();
#endif
}

/// A link stays a link.
Path targetFor(const Path& path) {
    if (!fs::exists(path)) return path;
    if (!fs::is_regular_file(path)) throw std::runtime_error("it is not an ordinary file");
    constexpr fs::perms kWrite = fs::perms::owner_write | fs::perms::group_write | fs::perms::others_write;
    bool isWritable = (fs::status(path).permissions() & kWrite) != fs::perms::none;
#ifndef _WIN32
    isWritable = isWritable && access(path.c_str(), W_OK) == 0;
#endif
    if (!isWritable) throw std::runtime_error(path.filename().string() + " is read-only");
    return fs::canonical(path);
}

}  // namespace

void throwSystemError() {
    throw std::runtime_error(std::generic_category().message(errno));
}

Draft::InterruptsHeld::InterruptsHeld() {
    if (holders++ > 0) return;
    for (const int number : {SIGINT, SIGTERM,
#ifndef _WIN32
                             SIGHUP, SIGQUIT
#endif
         }) {
        earlierHandlers[number] = std::signal(number, [](int caught) { heldInterrupt = caught; });
        if (earlierHandlers[number] == SIG_IGN) std::signal(number, SIG_IGN);
    }
}

Draft::InterruptsHeld::~InterruptsHeld() {
    if (--holders > 0) return;
    for (const auto& [number, handler] : earlierHandlers) std::signal(number, handler);
    if (const int number = heldInterrupt.exchange(0); number != 0) std::raise(number);
}

Draft::Draft(const Path& folder, std::string_view bytes, const Path& model)
    : path_(folder / (".extblur-" + std::to_string(std::random_device()()))) {
    auto file = openFile(path_, "wbx");
    if (!file) throwSystemError();
    try {
        if (model.empty()) {
            fs::permissions(path_, fs::perms::owner_read | fs::perms::owner_write);
        } else if (fs::exists(model)) {
            copyOwner(model, path_);
            copyAttributes(model, path_);
            fs::permissions(path_, fs::status(model).permissions());
        }
        fill(file.get(), bytes);
        if (std::fclose(file.release()) != 0) throwSystemError();
    } catch (...) {
        file.reset();
        std::remove(path_.string().c_str());
        throw;
    }
}

Draft::~Draft() {
    std::error_code ignored;
    fs::remove(path_, ignored);
}

void replaceFiles(const std::vector<File>& files, const std::function<void()>& finish) {
    std::vector<Path> targets;
    std::list<Draft> drafts;
    for (const File& file : files) {
        const Path& target = targets.emplace_back(targetFor(file.path));
        drafts.emplace_back(target.parent_path(), file.bytes, target);
    }
    if (heldInterrupt != 0) throw std::runtime_error("it was interrupted");
    auto target = targets.begin();
    for (const Draft& draft : drafts) fs::rename(draft.path(), *target++);
    finish();
}

}  // namespace extblur
