#include "core/base/errors.hpp"

#include <array>
#include <cstdio>
#include <cstdlib>

namespace extb {

void refuse(const std::string& name, const std::string& value, const std::string& accepted, Fault fault) {
    throw Error(fault, name + " is " + value + "; expected " + accepted);
}

std::string describe(double value) {
    std::array<char, 32> text{};
    std::snprintf(text.data(), text.size(), "%.10g", value);
    return text.data();
}

std::string describe(Extent size) {
    return std::to_string(size.width) + "x" + std::to_string(size.height);
}

void failAssertion(const char* condition, const char* file, int line) {
    std::fprintf(stderr, "%s:%d: extbinomial relies on `%s`, which does not hold\n", file, line, condition);
    std::abort();
}

}  // namespace extb
