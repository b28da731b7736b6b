// The fuzz targets.
#pragma once

#include <string>

namespace fuzz {

// Each reads the file, and returns if that ends in a result or in a refusal. Anything else is a finding.
void pam(const std::string& path);
void headers(const std::string& path);
void metadata(const std::string& path);
void tiff(const std::string& path);
void settings(const std::string& path);

}  // namespace fuzz
