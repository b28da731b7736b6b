// How the core refuses. Each face turns an Error into its own kind; a lack of memory is std::bad_alloc.
#pragma once

#include <stdexcept>
#include <string>

#include "core/base/geometry.hpp"

namespace extb {

enum class Fault { BadArgument, OutOfRange, UnsupportedType, Null, Unreadable };

class Error : public std::runtime_error {
public:
    Error(Fault fault, const std::string& message) : std::runtime_error(message), fault_(fault) {}
    Fault fault() const { return fault_; }

private:
    Fault fault_;
};

/// Throws an Error that reads "`name` is `value`; expected `accepted`".
[[noreturn]] void refuse(const std::string& name, const std::string& value, const std::string& accepted,
                         Fault fault = Fault::BadArgument);

std::string describe(double value);
std::string describe(Extent size);

}  // namespace extb
