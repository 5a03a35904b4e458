#include "cli/reference.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "base/text.hpp"
#include "planning/registry.hpp"

namespace posse {
namespace {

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

/// Adds `app` and its subcommands.
void collect_help(const CLI::App& app, const std::string& words,
                  std::vector<CommandHelp>& commands) {
  CommandHelp command{words, app.get_description(), {}};
  for (const CLI::Option* option : app.get_options()) {
    if (option == app.get_help_ptr()) continue;
    OptionHelp help{{}, "", option->get_default_str(), option->get_description()};
    for (const std::string& name : option->get_snames()) help.names.push_back("-" + name);
    for (const std::string& name : option->get_lnames()) help.names.push_back("--" + name);
    if (help.names.empty())
      help.names = {option->get_name()};
    else if (option->get_expected_min() > 0)
      help.value = option->get_type_name();
    command.options.push_back(std::move(help));
  }
  commands.push_back(std::move(command));
  for (const CLI::App* inner : app.get_subcommands({}))
    collect_help(*inner, words + " " + inner->get_name(), commands);
}

std::string replaced(std::string_view text, char from, std::string_view to) {
  return fmt::to_string(fmt::join(split(text, from), to));
}

std::string usage(const OptionHelp& option) {
  return fmt::format("{}{}{}", fmt::join(option.names, ", "), option.value.empty() ? "" : " ",
                     option.value);
}

std::string option_table(const std::vector<OptionHelp>& options) {
  std::string text = "\n| option | default | meaning |\n|---|---|---|\n";
  for (const OptionHelp& option : options) {
    text += fmt::format("| `{}` | {} | {} |\n", replaced(usage(option), '|', "\\|"), option.initial,
                        replaced(replaced(option.help, '|', "\\|"), '*', "\\*"));
  }
  return text;
}

/// As lines of at most 120 columns, with `indent` before all but the first.
std::string wrapped(std::string_view paragraph, std::string_view indent = "") {
  constexpr size_t kColumns = 120;
  std::vector<std::string> lines;
  for (const auto& word : split(paragraph, ' ')) {
    if (lines.empty())
      lines.emplace_back(word);
    else if (lines.back().size() + word.size() < kColumns)
      lines.back().append(" ").append(word);
    else
      lines.push_back(std::string(indent).append(word));
  }
  return fmt::format("{}\n", fmt::join(lines, "\n"));
}

std::string list_item(std::string_view name, std::string_view remark, std::string_view help) {
  return wrapped(
      fmt::format("- `{}`{}: {}", name, remark.empty() ? "" : fmt::format(" ({})", remark),
                  replaced(help, '*', "\\*")),
      "  ");
}

/// Many options as a table, and a few as a list.
std::string described(const std::vector<OptionHelp>& options) {
  constexpr size_t kFewestRows = 8;
  if (options.size() >= kFewestRows) return option_table(options);
  std::string text = options.empty() ? "" : "\n";
  for (const OptionHelp& option : options)
    text += list_item(usage(option), option.initial, option.help);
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

bool takes(const CommandHelp& entry, const OptionHelp& option) {
  return std::ranges::any_of(
      entry.options, [&](const OptionHelp& own) { return same_but_for_default(own, option); });
}

/// Removes from `options` those that `model` has described, and names them: or, if that is shorter,
/// those of `model` that `entry` lacks.
std::string borrow(std::vector<OptionHelp>& options, const CommandHelp& entry,
                   const CommandHelp& model) {
  std::vector<std::string> same;
  std::vector<std::string> changed;
  std::vector<std::string> lacking;
  for (const OptionHelp& known : model.options) {
    const std::string name = fmt::format("`{}`", bare_name(known));
    if (!takes(entry, known)) lacking.push_back(name);
    const auto found = std::ranges::find_if(
        options, [&](const OptionHelp& option) { return same_but_for_default(option, known); });
    if (found == options.end()) continue;
    if (found->initial == known.initial)
      same.push_back(name);
    else
      changed.push_back(fmt::format("{} ({})", name, found->initial));
    options.erase(found);
  }
  if (same.empty() && changed.empty()) return "";
  std::string names;
  if (!lacking.empty() && lacking.size() + 2 < same.size()) {
    names = fmt::format("all but {}{}{}", fmt::join(lacking, ", "),
                        changed.empty() ? "" : "; with ", fmt::join(changed, ", "));
  } else {
    same.insert(same.end(), changed.begin(), changed.end());
    names = fmt::to_string(fmt::join(same, ", "));
  }
  return "\n" + wrapped(fmt::format("As for `{}`: {}.", model.words, names));
}

/// Each option is described once, under the first entry that takes it. Later entries only name it.
std::string options_of(const CommandHelp& entry, std::span<const CommandHelp> earlier) {
  std::vector<OptionHelp> own = entry.options;
  std::string borrowed;
  for (const CommandHelp& model : earlier) borrowed += borrow(own, entry, model);
  return described(own) + borrowed;
}

bool is_variant(const CommandHelp& entry, const CommandHelp& model) {
  return !entry.options.empty() &&
         std::ranges::equal(entry.options, model.options, same_but_for_default);
}

std::string variant_item(const CommandHelp& entry, const CommandHelp& model) {
  std::vector<std::string> changed;
  for (size_t index = 0; index < entry.options.size(); ++index) {
    const OptionHelp& option = entry.options[index];
    if (option.initial != model.options[index].initial)
      changed.push_back(fmt::format("`{}={}`", bare_name(option), option.initial));
  }
  return list_item(entry.words, fmt::to_string(fmt::join(changed, ", ")), entry.summary);
}

/// Entries that have just the options of the one before them are listed in its section.
std::string sections(std::span<const CommandHelp> entries) {
  std::string text;
  size_t model = 0;
  for (size_t index = 0; index < entries.size(); ++index) {
    const CommandHelp& entry = entries[index];
    if (index > 0 && is_variant(entry, entries[model])) {
      if (index == model + 1) text += "\nWith the same options:\n\n";
      text += variant_item(entry, entries[model]);
      continue;
    }
    model = index;
    text += fmt::format("\n### `{}`\n\n{}\n{}", entry.words, entry.summary,
                        options_of(entry, entries.first(index)));
  }
  return text;
}

/// slurm/sweep.sbatch reads the first table, to learn which options take a value.
std::string markdown(const std::vector<CommandHelp>& commands) {
  std::vector<CommandHelp> engines;
  std::ranges::transform(engine_kinds(), std::back_inserter(engines), engine_help);
  return "# Option reference\n\nThis page is the output of `posse reference`. Defaults are in "
         "brackets, and the\n[glossary](glossary.md) defines Posse's own words.\n\n## Commands\n" +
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

std::string engine_text(const EngineKind& kind) {
  std::string text = fmt::format("{}\n  {}\n", kind.name, kind.summary);
  for (const OptionSpec& option : kind.options) {
    text += fmt::format("    {:<26} {} [{}]\n",
                        fmt::format("{}={}", option.name, to_string(option.initial)), option.help,
                        option.range());
  }
  return text + "\n";
}

}  // namespace

std::string engines_text(const std::vector<std::string>& names) {
  std::string text;
  for (const std::string& name : names) text += engine_text(engine_named(name));
  if (names.empty()) {
    for (const EngineKind& kind : engine_kinds()) text += engine_text(kind);
  }
  return text;
}

std::string reference(std::string_view format, const CLI::App& app) {
  std::vector<CommandHelp> commands;
  collect_help(app, "posse", commands);
  if (format == "man") return man_page(commands);
  return format == "bash" ? bash_completion(commands) : markdown(commands);
}

}  // namespace posse
