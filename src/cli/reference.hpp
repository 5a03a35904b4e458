#pragma once

// The reference page, the man page and bash's completion, from the tables that the parser uses.

#include <string>
#include <vector>

namespace posse {

struct OptionHelp {
  /// Such as "-q" and "--quiet"; for an argument, its placeholder.
  std::vector<std::string> names;
  /// What it takes; empty for a flag.
  std::string value;
  std::string initial;
  std::string help;
};

struct CommandHelp {
  /// Such as "posse gen random".
  std::string words;
  std::string summary;
  std::vector<OptionHelp> options;
};

/// `format` is markdown, man or bash.
std::string reference(std::string_view format, const std::vector<CommandHelp>& commands);

}  // namespace posse
