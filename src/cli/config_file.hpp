#pragma once

#include <functional>
#include <string>

namespace posse {

/// Calls `set(name, value)` for each key of a TOML file, with the value as the command line would
/// give it. A UserError, from the file or from `set`, gains the file's name and the line.
void apply_config(const std::string& path,
                  const std::function<void(const std::string&, const std::string&)>& set);

}  // namespace posse
