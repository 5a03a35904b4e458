#include "exchange/snapshot_lines.hpp"

#include <algorithm>

namespace posse {
namespace {

void take_schedule(CheckpointLine& line, Schedule& schedule) {
  const auto field = std::ranges::find(kScheduleFields, line.word(), &ScheduleField::name);
  if (field == kScheduleFields.end()) line.fail("the schedule has no such field");
  schedule.*field->member = line.number(field->most);
}

}  // namespace

void write_added(LineWriter& out, std::string_view key, const ConstArray<Var>& added, bool proved) {
  for (const Var number : added) {
    if (proved)
      out.line(key, number + 1);
    else
      out.line(key);
  }
}

Var take_added(CheckpointLine& line, std::optional<Var> proof_variables) {
  return proof_variables ? line.variable(*proof_variables) : 0;
}

void write_snapshot(LineWriter& out, const Snapshot& snapshot, bool proved) {
  if (snapshot.needs_formula) out.line("keeps-formula");
  for (const ScheduleField& field : kScheduleFields)
    out.line("schedule", field.name, snapshot.schedule.*field.member);
  write_added(out, "added", snapshot.added, proved);
  for (const auto& [var, stamp, phases, due, score] : snapshot.active)
    out.line("active", var + 1, stamp, phases, due, score);
  for (const Lit lit : snapshot.fixed) out.line("fixed", lit.dimacs());
  for (const Clause clause : snapshot.irredundant) out.line("kept", clause);
  for (uint32_t i = 0; i < snapshot.learned.size(); ++i)
    out.line("learned", snapshot.merits[i].glue, snapshot.merits[i].used, snapshot.learned[i]);
  for (const Clause clause : snapshot.removed) out.line("removed", clause);
  for (const auto& [var, image] : snapshot.replacements) out.line("equal", var + 1, image.dimacs());
}

bool SnapshotParser::take(CheckpointLine& line, int version) {
  const std::string_view key = line.key();
  if (key == "kept") {
    irredundant_.add(line.literals(variables()));
  } else if (key == "learned") {
    merits_.push_back({line.number<uint32_t>(), line.number<uint32_t>()});
    learned_.add(line.literals(variables()));
  } else if (key == "removed") {
    removed_.add(line.literals(variables()));
  } else if (key == "active") {
    active_.push_back({line.variable(variables()), line.number<uint32_t>(), line.number<uint32_t>(),
                       line.number<uint32_t>(), line.number<double>()});
  } else if (key == "fixed") {
    fixed_.push_back(line.literal(variables()));
  } else if (key == "equal") {
    replacements_.push_back({line.variable(variables()), line.literal(variables())});
  } else if (key == "added") {
    added_.push_back(take_added(line, proof_variables_));
  } else if (key == "schedule") {
    take_schedule(line, schedule_);
  } else if (key == "keeps-formula" && version >= 3) {
    needs_formula_ = true;
  } else {
    return false;
  }
  return true;
}

Snapshot SnapshotParser::finish() && {
  const Var all = variables();
  return {user_variables_,
          ConstArray(std::move(added_)),
          ConstArray(std::move(active_)),
          ConstArray(std::move(fixed_)),
          {all, std::move(irredundant_)},
          {all, std::move(learned_)},
          ConstArray(std::move(merits_)),
          {all, std::move(removed_)},
          ConstArray(std::move(replacements_)),
          schedule_,
          needs_formula_};
}

}  // namespace posse
