#include "check/parts/parts_checker.hpp"

#include "base/clock.hpp"
#include "check/parts/packing.hpp"
#include "check/parts/stretch_checker.hpp"
#include "check/parts/stretches.hpp"
#include "posse/error.hpp"

namespace posse {
namespace {

/// What some ranks have found.
struct Findings {
  /// The steps after a wrong one are not checked, so their exports are missed. Hence the faults of
  /// steps come before those of ledgers, and an earlier stretch's before a later one's.
  void note_fault(uint64_t precedence, std::string text) {
    if (text.empty() || precedence >= fault_precedence) return;
    fault_precedence = precedence;
    verdict.fault = std::move(text);
  }

  std::string packed() const {
    std::string bytes;
    pack(fault_precedence, bytes);
    pack(verdict.fault, bytes);
    pack(verdict.additions, bytes);
    pack(verdict.seconds, bytes);
    pack(refuted, bytes);
    return bytes;
  }

  void absorb(std::string_view bytes) {
    const auto precedence = unpack<uint64_t>(bytes);
    note_fault(precedence, unpack<std::string>(bytes));
    verdict.additions += unpack<uint64_t>(bytes);
    verdict.seconds = std::max(verdict.seconds, unpack<double>(bytes));
    refuted = unpack<bool>(bytes) || refuted;
  }

  PartsVerdict verdict;
  uint64_t fault_precedence = UINT64_MAX;
  bool refuted = false;
};

void check_own_stretch(const Formula& formula, const Manifest& manifest, const Checkers& checkers,
                       Ledger& ledger, Findings& findings) {
  std::vector<uint64_t> sizes(manifest.parts.size());
  std::ranges::transform(manifest.parts, sizes.begin(), &Manifest::Part::bytes);
  const std::vector<uint64_t> ends = stretch_ends(sizes, checkers.ranks);
  const uint64_t begin = checkers.rank == 0 ? 0 : ends[checkers.rank - 1];
  const uint64_t end = ends[checkers.rank];
  if (begin == end) return;
  StretchChecker checker(formula, manifest, ledger, checkers.attend);
  uint64_t start = 0;
  for (uint32_t part = 0; part < manifest.parts.size() && start < end; ++part) {
    const uint64_t next = start + manifest.parts[part].bytes;
    if (next > begin) checker.check(part, std::max(begin, start) - start, end - start);
    start = next;
  }
  findings.verdict.additions = checker.additions();
  findings.refuted = checker.has_refuted();
}

/// A thing reaches its rank by one shift for each bit of the distance, and is merged with its like
/// on the way. So no rank talks to more than a few others.
bool leaves_at(uint32_t distance, uint64_t home, const Checkers& checkers) {
  const uint64_t ranks = checkers.ranks;
  return ((home % ranks + ranks - checkers.rank) % ranks & distance) != 0;
}

}  // namespace

PartsVerdict check_parts(const Formula& formula, const Manifest& manifest,
                         const Checkers& checkers) {
  Ledger ledger;
  Findings findings;
  try {
    check_own_stretch(formula, manifest, checkers, ledger, findings);
  } catch (const UserError& error) {
    findings.note_fault(checkers.rank, error.what());
  }
  for (uint32_t distance = 1; distance < checkers.ranks; distance *= 2) {
    const auto leaves = [&](uint64_t home) { return leaves_at(distance, home, checkers); };
    ledger.absorb(checkers.shift(distance, ledger.take_out(leaves)));
  }
  findings.note_fault(uint64_t{checkers.ranks} + checkers.rank, ledger.find_fault(manifest));
  findings.verdict.seconds = cpu_seconds();
  for (uint32_t distance = 1; distance < checkers.ranks; distance *= 2) {
    const Findings sent =
        leaves_at(distance, 0, checkers) ? std::exchange(findings, {}) : Findings();
    findings.absorb(checkers.shift(distance, sent.packed()));
  }
  if (findings.verdict.fault.empty() && !findings.refuted)
    findings.verdict.fault = manifest.folder + ": no part of the proof has the empty clause";
  return findings.verdict;
}

}  // namespace posse
