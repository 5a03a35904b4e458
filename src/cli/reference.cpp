#include "cli/reference.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"
#include "planning/registry.hpp"

namespace posse {
namespace {

std::string replaced(std::string_view text, char from, std::string_view to) {
  return join(split(text, from), to);
}

std::string usage(const OptionHelp& option) {
  return join(option.names, ", ") + (option.value.empty() ? "" : " " + option.value);
}

std::string table(const std::vector<OptionHelp>& options) {
  if (options.empty()) return "";
  std::string text = "\n| option | default | meaning |\n|---|---|---|\n";
  for (const OptionHelp& option : options) {
    text += fmt::format("| `{}` | {} | {} |\n", replaced(usage(option), '|', "\\|"), option.initial,
                        replaced(replaced(option.help, '|', "\\|"), '*', "\\*"));
  }
  return text;
}

/// An option as each engine has it.
std::vector<OptionHelp> engine_options(const EngineKind& kind) {
  std::vector<OptionHelp> options;
  for (const OptionSpec& spec : kind.options) {
    options.push_back({{fmt::format("{}={}", spec.name, spec.range())},
                       "",
                       to_string(spec.initial),
                       std::string(spec.help)});
  }
  return options;
}

std::string markdown(const std::vector<CommandHelp>& commands) {
  std::string text =
      "# Option reference\n\nThis page is the output of `posse reference`. The\n"
      "[glossary](glossary.md) defines Posse's own words.\n\n## Commands\n";
  for (const CommandHelp& command : commands)
    text +=
        fmt::format("\n### `{}`\n\n{}\n{}", command.words, command.summary, table(command.options));
  text += "\n## Engines\n";
  for (const EngineKind& kind : engine_kinds())
    text +=
        fmt::format("\n### `{}`\n\n{}\n{}", kind.name, kind.summary, table(engine_options(kind)));
  return text;
}

std::string man_page(const std::vector<CommandHelp>& commands) {
  const auto roff = [](std::string_view text) { return "\\&" + replaced(text, '-', "\\-"); };
  std::string text = ".TH POSSE 1 \"\" \"Posse " POSSE_VERSION R"("
.SH NAME
posse, posse\-run \- a distributed portfolio SAT solver
.SH SYNOPSIS
.B posse
.RI [ FILE " [" PROOF "]] [" options ]
.br
.B posse\-run
.RB [ \-n
.IR N "] " FILE " [" options ]
.br
.B mpirun \-np
.I N
.B posse
.IR FILE " [" options ]
.SH DESCRIPTION
Posse decides a formula in DIMACS CNF.
MPI ranks run different searches on it, exchange clauses, assignments and subtrees, and stop at the first answer.
.B posse\-run
starts it on
.I N
ranks: by default all cores, or the tasks of the Slurm allocation.
.SH COMMANDS
)";
  for (const CommandHelp& command : commands) {
    text += fmt::format(".SS {}\n{}\n", roff(command.words), roff(command.summary));
    for (const OptionHelp& option : command.options) {
      text += fmt::format(".TP\n.B {}\n{}{}\n", roff(usage(option)), roff(option.help),
                          option.initial.empty() ? "" : roff(" (default: " + option.initial + ")"));
    }
  }
  return text + R"(.SH EXIT STATUS
10 for satisfiable, 20 for unsatisfiable, 0 for unknown and 1 for an error.
Directly under a launcher, which takes 10 and 20 for a crash, those two are 0.
.SH SEE ALSO
.BR "posse engines" ,
.BR "posse\-study \-\-help" ,
.BR "posse\-sbatch \-\-help" ,
and the manual in
.IR share/doc/posse .
)";
}

std::string bash_completion(const std::vector<CommandHelp>& commands) {
  std::string cases;
  for (const CommandHelp& command : commands) {
    std::vector<std::string> words;
    for (const CommandHelp& other : commands) {
      const size_t last = other.words.rfind(' ');
      if (last != std::string::npos && other.words.substr(0, last) == command.words)
        words.push_back(other.words.substr(last + 1));
    }
    for (const OptionHelp& option : command.options) {
      std::ranges::copy_if(option.names, std::back_inserter(words),
                           [](const std::string& name) { return name[0] == '-'; });
    }
    // The longest match must come first.
    cases.insert(
        0, fmt::format("    '{} '*) words=' {} --help' ;;\n", command.words, join(words, " ")));
  }
  std::string choices = "    --portfolio) words='auto classic";
  for (const EngineKind& kind : engine_kinds()) choices.append(" ").append(kind.name);
  choices += "' ;;\n";
  for (const OptionHelp& option : commands.front().options) {
    if (option.value.empty()) continue;
    const bool listed = option.value.find('|') != std::string::npos;
    if (option.names.back() != "--portfolio")
      choices += fmt::format("    {}) words='{}' ;;\n", join(option.names, " | "),
                             listed ? replaced(option.value, '|', " ") : "");
  }
  return fmt::format(R"(# shellcheck shell=bash
_posse() {{
  local words
  case "posse ${{COMP_WORDS[*]:1:COMP_CWORD-1}} " in
{}  esac
  case $3 in
{}  esac
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$2")
  [[ $2 == -* || $3 == -* ]] || mapfile -t COMPREPLY < <(compgen -W "${{words%% -*}}" -f -- "$2")
}}
complete -o default -o filenames -F _posse posse posse-run
)",
                     cases, choices);
}

}  // namespace

std::string reference(std::string_view format, const std::vector<CommandHelp>& commands) {
  if (format == "man") return man_page(commands);
  return format == "bash" ? bash_completion(commands) : markdown(commands);
}

}  // namespace posse
