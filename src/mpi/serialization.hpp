// How messages and settings are written with Boost.Serialization. The archives are not portable
// between Boost versions, which is fine for the ranks of one program and wrong for files.
#pragma once

#include <boost/serialization/level.hpp>
#include <boost/serialization/library_version_type.hpp>
#include <boost/serialization/set.hpp>
#include <boost/serialization/string.hpp>
#include <boost/serialization/utility.hpp>
#include <boost/serialization/vector.hpp>

#include "exchange/query.hpp"
#include "planning/approaches.hpp"
#include "planning/job.hpp"

// Types that are copied as bytes, whole vectors at once.
BOOST_IS_BITWISE_SERIALIZABLE(posse::Lit)
BOOST_IS_BITWISE_SERIALIZABLE(posse::EngineId)
BOOST_IS_BITWISE_SERIALIZABLE(posse::Offer)
BOOST_IS_BITWISE_SERIALIZABLE(posse::ProofNeed)

namespace posse {

template <class Archive, class T>
void transfer(Archive& archive, T& field) {
  archive& field;
}

// Boost 1.74 has no support for std::optional and std::variant.
template <class Archive, class T>
void transfer(Archive& archive, std::optional<T>& field) {
  bool present = field.has_value();
  archive& present;
  if (present && !field) field.emplace();
  if (present) transfer(archive, *field);
}

template <size_t kIndex = 0, class Archive, class Variant>
void transfer_alternative(Archive& archive, Variant& field, size_t index) {
  if constexpr (kIndex < std::variant_size_v<Variant>) {
    if (index != kIndex) return transfer_alternative<kIndex + 1>(archive, field, index);
    if (field.index() != kIndex) field.template emplace<kIndex>();
    archive& std::get<kIndex>(field);
  }
}

template <class Archive, class... T>
void transfer(Archive& archive, std::variant<T...>& field) {
  auto index = static_cast<uint8_t>(field.index());
  archive& index;
  transfer_alternative(archive, field, index);
}

template <class Archive>
void transfer(Archive& archive, std::vector<Options::Entry>& entries) {
  auto count = static_cast<uint32_t>(entries.size());
  archive& count;
  entries.resize(count);
  for (auto& [name, value] : entries) {
    archive& name;
    transfer(archive, value);
  }
}

template <class Archive, class... T>
void transfer_all(Archive& archive, T&... fields) {
  (transfer(archive, fields), ...);
}

template <class Archive>
void serialize(Archive& archive, Lit& lit, unsigned /*version*/) {
  uint32_t index = lit.index();
  archive& index;
  lit = Lit::from_index(index);
}

template <class Archive>
void serialize(Archive& archive, Counters& counters, unsigned /*version*/) {
  for (const CounterField& field : kCounterFields) archive& counters.*field.member;
  archive& counters.inner;
}

template <class Archive, class T>
void serialize(Archive& archive, ByApproach<T>& values, unsigned /*version*/) {
  for (const Approach approach : kApproaches) archive& values[approach];
}

template <class Archive>
void serialize(Archive& /*archive*/, ProofRequest& /*request*/, unsigned /*version*/) {}

/// The formulas and the snapshot travel apart.
template <class Archive>
void serialize(Archive& archive, Job& job, unsigned /*version*/) {
  auto& [settings, formula, features, start, question, constraints, epoch, input] = job;
  auto& [clauses, elites, open, search] = start;
  transfer_all(archive, settings, features, clauses, elites, open, question, constraints, epoch);
}

// The structured binding stops compiling when a type gains a member that is not listed here.
#define POSSE_SERIALIZE(Type, ...)                                                   \
  template <class Archive>                                                           \
  void serialize(Archive& archive, Type& value, unsigned /*version*/) { /* NOLINT */ \
    auto& [__VA_ARGS__] = value;                                                     \
    transfer_all(archive, __VA_ARGS__);                                              \
  }

POSSE_SERIALIZE(EngineId, rank, slot)
POSSE_SERIALIZE(ClauseList, literals, starts)
POSSE_SERIALIZE(SharedClauses, clauses, origins, repeats)
POSSE_SERIALIZE(Elite, origin, falsified, variables, bits)
POSSE_SERIALIZE(OwnedCube, engine, cube)
POSSE_SERIALIZE(Offer, depth, engine)
POSSE_SERIALIZE(SubtreeNews, refuted, donated, hungry, offers, spareless, partial_cubes, searchers,
                ticks, partial_cover)
POSSE_SERIALIZE(SubtreeOrders, grants, splits, unserved, urgency)
POSSE_SERIALIZE(Verdict, status, winner, model, reason, failed, reached_at, core, end)
POSSE_SERIALIZE(SnapshotSource, engine, conflicts, variables, open_variables, added_variables,
                follows)
POSSE_SERIALIZE(Tally, ranks, live_engines, shed_engines, best_falsified, flips, conflicts,
                imported, used, fewest_variables, followers_variables, volume, simulated_seconds,
                round_seconds, snapshot_source, saving)
POSSE_SERIALIZE(Evidence, running, stopped, seconds, falsified, rating, conflicts, glue_sum)
POSSE_SERIALIZE(Mix, ranks, shares, spreads_lookahead)
POSSE_SERIALIZE(PackedModels, variables, words)
POSSE_SERIALIZE(Restriction::Copy, var, number)
POSSE_SERIALIZE(Restriction, clauses, copies)
POSSE_SERIALIZE(RefutedCases, variables, cases)
POSSE_SERIALIZE(Digest, clauses, elites, subtrees, cases, models, tally, evidence, restriction,
                warnings, verdict)
POSSE_SERIALIZE(Pace, seconds, overlap, share, report_partial_cubes, closing, volume)
POSSE_SERIALIZE(Bulletin, clauses, elites, subtrees, cases, pace, mix, simulated_seconds,
                snapshot_engine, save)
POSSE_SERIALIZE(Stop, preceding, wants_best, epoch_follows)
POSSE_SERIALIZE(EngineReport, id, name, options, seconds, counters, subtrees, trace, shed,
                simplifying_seconds)
POSSE_SERIALIZE(TracePoint, seconds, flips, tries, falsified)
POSSE_SERIALIZE(Traffic, messages, bytes, rank_messages, rank_bytes, rank_seconds, seconds)
POSSE_SERIALIZE(Timeline, rank, began_at, seconds, most_cells, cell_seconds, activities, cells)
POSSE_SERIALIZE(FinalReport, preceding, engines, hosts, best, traffic, stopped_at, peak_rank_bytes,
                falsifications, refuted, warnings, timelines)
POSSE_SERIALIZE(ProofSegment, round, closing, steps)
POSSE_SERIALIZE(ProofBatch, segments, last, fault)
POSSE_SERIALIZE(ProofNeed, key, origin, holders)
POSSE_SERIALIZE(ProofNeeds, final_round, final_log, needs, fault)
POSSE_SERIALIZE(SaveRequest, number, again, last, snapshot_engine)
POSSE_SERIALIZE(SavedPart, steps, snapshot, fault)
POSSE_SERIALIZE(SnapshotPiece, number, whole_bytes, offset, bytes)
POSSE_SERIALIZE(Epoch, ranks, is_simplified, added_variables, restricting_clauses, may_restrict,
                keeps_formula, proof_variables, first_rank_bytes, keeps_input, may_simplify)
POSSE_SERIALIZE(Question, assumptions, phases, last_model, projection)
POSSE_SERIALIZE(Query, clauses, variables, question)
POSSE_SERIALIZE(Cardinalities, literals, least)
POSSE_SERIALIZE(Constraints, parities, cardinalities, first_link, first_counter)
POSSE_SERIALIZE(Features, variables, clauses, literals, binary_share, odd_share, dispersion,
                imbalance, balanced_share, all_balanced_share, load)
POSSE_SERIALIZE(Settings, portfolio, expected, seed, preprocess, share_clauses, share_assignments,
                deterministic, tracing, counting_falsifications, proving, lrat, extension,
                proof_parts, proof_run, manifest, checkpointing, series, solo_seconds, round_scale,
                memory_limit, host_memory, log_dir, scratch_dir, without, timeline)

#undef POSSE_SERIALIZE

}  // namespace posse
