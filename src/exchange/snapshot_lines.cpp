#include "exchange/snapshot_lines.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace posse {
namespace {

void take_schedule(CheckpointLine& line, cdcl::Schedule& schedule) {
  const auto field =
      std::ranges::find(cdcl::kScheduleFields, line.word(), &cdcl::ScheduleField::name);
  if (field == cdcl::kScheduleFields.end()) line.fail("the schedule has no such field");
  schedule.*field->member = line.number(field->most);
}

}  // namespace

void append_snapshot(std::string& text, const cdcl::Snapshot& snapshot, bool proved) {
  const auto out = std::back_inserter(text);
  for (const cdcl::ScheduleField& field : cdcl::kScheduleFields)
    fmt::format_to(out, "schedule {} {}\n", field.name, snapshot.schedule.*field.member);
  for (const Var name : snapshot.added)
    text += proved ? fmt::format("added {}\n", name + 1) : "added\n";
  for (const auto& [var, stamp, phases, due, score] : snapshot.active)
    fmt::format_to(out, "active {} {} {} {} {}\n", var + 1, stamp, phases, due, score);
  for (const Lit lit : snapshot.fixed) fmt::format_to(out, "fixed {}\n", lit.dimacs());
  for (const Clause clause : snapshot.irredundant) append_literals(text += "kept", clause);
  for (uint32_t i = 0; i < snapshot.learned.size(); ++i) {
    fmt::format_to(out, "learned {} {}", snapshot.merits[i].glue, snapshot.merits[i].used);
    append_literals(text, snapshot.learned[i]);
  }
  for (const Clause clause : snapshot.removed) append_literals(text += "removed", clause);
  for (const auto& [var, image] : snapshot.replacements)
    fmt::format_to(out, "equal {} {}\n", var + 1, image.dimacs());
}

bool take_snapshot_line(CheckpointLine& line, cdcl::Snapshot& snapshot,
                        std::optional<Var> proof_variables) {
  const Var variables = snapshot.variables();
  const std::string_view key = line.key();
  if (key == "kept") {
    snapshot.irredundant.add(line.literals(variables));
  } else if (key == "learned") {
    snapshot.merits.push_back({line.number<uint32_t>(), line.number<uint32_t>()});
    snapshot.learned.add(line.literals(variables));
  } else if (key == "removed") {
    snapshot.removed.add(line.literals(variables));
  } else if (key == "active") {
    snapshot.active.push_back({line.variable(variables), line.number<uint32_t>(),
                               line.number<uint32_t>(), line.number<uint32_t>(),
                               line.number<double>()});
  } else if (key == "fixed") {
    snapshot.fixed.push_back(line.literal(variables));
  } else if (key == "equal") {
    snapshot.replacements.push_back({line.variable(variables), line.literal(variables)});
  } else if (key == "added") {
    snapshot.added.push_back(proof_variables ? line.variable(*proof_variables) : 0);
    if (proof_variables && snapshot.added.back() < snapshot.user_variables)
      line.fail("an added variable is one of the input");
  } else if (key == "schedule") {
    take_schedule(line, snapshot.schedule);
  } else {
    return false;
  }
  return true;
}

}  // namespace posse
