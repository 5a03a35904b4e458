#include "cli/reference.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "base/text.hpp"
#include "planning/registry.hpp"

namespace posse {
namespace {

std::string replaced(std::string_view text, char from, std::string_view to) {
  return fmt::to_string(fmt::join(split(text, from), to));
}

std::string usage(const OptionHelp& option) {
  return fmt::format("{}{}{}", fmt::join(option.names, ", "), option.value.empty() ? "" : " ",
                     option.value);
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

/// An engine, in the form of a command.
CommandHelp engine_help(const EngineKind& kind) {
  CommandHelp help{std::string(kind.name), std::string(kind.summary), {}};
  for (const OptionSpec& spec : kind.options) {
    help.options.push_back({{fmt::format("{}={}", spec.name, spec.range())},
                            "",
                            to_string(spec.initial),
                            std::string(spec.help)});
  }
  return help;
}

bool same_but_for_default(const OptionHelp& a, const OptionHelp& b) {
  return a.names == b.names && a.value == b.value && a.help == b.help;
}

/// Without the range that an engine's option has in its name.
std::string bare_name(const OptionHelp& option) {
  return option.names.back().substr(0, option.names.back().find('='));
}

/// `option` by its name, and its default if that is not the one of `model`.
std::string mention(const OptionHelp& option, const OptionHelp& model) {
  if (option.initial == model.initial) return fmt::format("`{}`", bare_name(option));
  return fmt::format("`{}` (default {})", bare_name(option),
                     option.initial.empty() ? "none" : option.initial);
}

/// The items after `opening`, as a paragraph of short lines.
std::string sentence(std::string opening, const std::vector<std::string>& items) {
  constexpr size_t kColumns = 120;
  std::vector<std::string> lines = {std::move(opening)};
  for (const std::string& item : items) {
    const std::string piece = item + (&item == &items.back() ? "." : ",");
    if (lines.back().size() + piece.size() < kColumns)
      lines.back() += " " + piece;
    else
      lines.push_back(piece);
  }
  return fmt::format("\n{}\n", fmt::join(lines, "\n"));
}

/// For an entry that has exactly the options of `model`.
std::string as_a_variant(const CommandHelp& entry, const CommandHelp& model) {
  std::vector<std::string> changed;
  for (size_t index = 0; index < entry.options.size(); ++index) {
    if (entry.options[index].initial != model.options[index].initial)
      changed.push_back(mention(entry.options[index], model.options[index]));
  }
  return sentence(
      fmt::format("Options as for `{}`{}", model.words, changed.empty() ? "." : ", with"), changed);
}

/// Each option has its row once, under the first entry that takes it. Later entries only name it.
std::string options_of(const CommandHelp& entry, std::span<const CommandHelp> earlier) {
  if (entry.options.empty()) return "";
  for (const CommandHelp& model : earlier) {
    if (std::ranges::equal(entry.options, model.options, same_but_for_default))
      return as_a_variant(entry, model);
  }
  std::vector<OptionHelp> own = entry.options;
  std::string borrowed;
  for (const CommandHelp& model : earlier) {
    std::vector<std::string> mentions;
    for (const OptionHelp& known : model.options) {
      const auto found = std::ranges::find_if(
          own, [&](const OptionHelp& option) { return same_but_for_default(option, known); });
      if (found == own.end()) continue;
      mentions.push_back(mention(*found, known));
      own.erase(found);
    }
    if (!mentions.empty()) borrowed += sentence(fmt::format("As for `{}`:", model.words), mentions);
  }
  return table(own) + borrowed;
}

std::string sections(std::span<const CommandHelp> entries) {
  std::string text;
  for (size_t index = 0; index < entries.size(); ++index) {
    const CommandHelp& entry = entries[index];
    text += fmt::format("\n### `{}`\n\n{}\n{}", entry.words, entry.summary,
                        options_of(entry, entries.first(index)));
  }
  return text;
}

/// slurm/sweep.sbatch reads the first table, to learn which options take a value.
std::string markdown(const std::vector<CommandHelp>& commands) {
  std::vector<CommandHelp> engines;
  std::ranges::transform(engine_kinds(), std::back_inserter(engines), engine_help);
  return "# Option reference\n\nThis page is the output of `posse reference`. The\n"
         "[glossary](glossary.md) defines Posse's own words.\n\n## Commands\n" +
         sections(commands) + "\n## Engines\n" + sections(engines);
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
    cases.insert(0, fmt::format("    '{} '*) words=' {} --help' ;;\n", command.words,
                                fmt::join(words, " ")));
  }
  std::string choices = "    --portfolio) words='auto classic";
  for (const EngineKind& kind : engine_kinds()) choices.append(" ").append(kind.name);
  choices += "' ;;\n";
  for (const OptionHelp& option : commands.front().options) {
    if (option.value.empty()) continue;
    const bool listed = option.value.find('|') != std::string::npos;
    if (option.names.back() != "--portfolio")
      choices += fmt::format("    {}) words='{}' ;;\n", fmt::join(option.names, " | "),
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
