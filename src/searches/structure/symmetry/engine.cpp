// The engine `symmetry`. It cuts the formula's symmetries (fixing.hpp), which may refute it at
// once. Otherwise it offers the cuts as the restriction of a new epoch. If there can be none, or if
// it must be complete, it searches under them with a CDCL of its own.
//
// The cuts keep a model but are not consequences, so that search exports nothing.
#include <fmt/format.h>

#include "base/text.hpp"
#include "searches/structure/allowance.hpp"
#include "searches/structure/kinds.hpp"
#include "searches/structure/symmetry/cut_proof.hpp"
#include "searches/structure/symmetry/full_cliques.hpp"
#include "session/cdcl_search.hpp"

namespace posse {
namespace symmetry {
namespace {

/// The cuts that are used, and where they end in the history of the remainder.
struct Prefix {
  std::span<const Cut> cuts;
  Time time;
  uint32_t clauses;

  double worth() const {
    double sum = 0;
    for (const Cut& cut : cuts) sum += cut.worth;
    return sum;
  }
};

Prefix affordable(Prefix all, uint64_t lemmas) {
  for (size_t i = 0; i < all.cuts.size(); ++i) {
    const Cut& cut = all.cuts[i];
    if (cut.lemmas > lemmas) return {all.cuts.first(i), cut.time, cut.clauses};
    lemmas -= cut.lemmas;
  }
  return all;
}

ClauseList clauses_of(const Prefix& prefix, const Remainder& rest) {
  ClauseList clauses;
  for (Time place = 0; place < prefix.time; ++place) clauses.add({rest.trail()[place].lit});
  for (uint32_t id = rest.given_clauses(); id < prefix.clauses; ++id) {
    if (rest.is_live(id, prefix.time)) clauses.add(rest[id]);
  }
  return clauses;
}

class SymmetryTry {
 public:
  SymmetryTry(Context& context, Allowance& allowance) : context_(context), allowance_(allowance) {}

  Outcome run() {
    if (allowance_.ticks() > 0 && !context_.restrictions.has_one() && refutes())
      return Outcome::Refuted;
    if (cuts_.empty()) {
      context_.rating = {};
      return is_complete_ ? make_cdcl(context_, {})->search() : Outcome::Exhausted;
    }
    Context closed = context_.closed(context_.formula);
    return make_cdcl(closed, cuts_, proof_ ? &*proof_ : nullptr)->search();
  }

 private:
  /// If not, it leaves the cuts that are worth a search.
  bool refutes() {
    // Only the proof of a refutation is trimmed, by a factor that is not known beforehand.
    constexpr uint64_t kMostTrimming = 30;
    FixingLimits limits{.deadline = meter_.spent() + allowance_.ticks()};
    if (context_.proof != nullptr) limits.lemmas = kMostTrimming * most_lemmas_;
    Remainder rest(context_.formula, meter_);
    const Fixing fixing = fix_symmetries(rest, limits, meter_, [this](double share) {
      ++context_.counters.iterations;
      if (constexpr double kPromisingShare = 0.25; share >= kPromisingShare) ask_for_time();
    });
    const Prefix all{fixing.cuts, rest.now(), rest.clauses()};
    if (rest.is_refuted() && proves_refutation(rest, all)) return true;
    const Prefix used = affordable(all, most_lemmas_);
    const double least_worth = context_.options.real("least-worth");
    const double wanted_worth = all.worth() + fixing.unproved_worth;
    if (used.worth() < wanted_worth && (is_complete_ || wanted_worth >= least_worth)) {
      context_.warnings.insert(fmt::format(
          "symmetry stops after {}, since more would add over {} to the proof (see its option "
          "proof-lemmas)",
          counted(used.cuts.size(), "cut"), counted(most_lemmas_, "lemma")));
    }
    const bool is_strong = used.worth() >= least_worth;
    if (!used.cuts.empty() && (is_strong || is_complete_))
      use(used, rest, is_strong);
    else if (fixing.lacked_time)
      allowance_.note_shortfall();
    return false;
  }

  bool proves_refutation(const Remainder& rest, const Prefix& all) {
    if (context_.proof == nullptr) return true;
    const Needs needs = Needs::of_refutation(rest, all.cuts, meter_);
    const auto derives = [&](ProofLog* log, uint64_t most_lemmas) {
      ask_for_time();
      return CutProof(log, rest.variables(), meter_)
          .derive(rest, all.cuts, all.time, needs, most_lemmas);
    };
    return derives(nullptr, most_lemmas_) && derives(context_.proof, UINT64_MAX);
  }

  void use(const Prefix& used, const Remainder& rest, bool is_strong) {
    ask_for_time();
    cuts_ = clauses_of(used, rest);
    // It may take as long as all before it. Its clauses have no short proof.
    if (context_.proof == nullptr)
      cuts_.add_all(columns_of_full_cliques(context_.formula, meter_, meter_.spent()));
    Restriction restriction{cuts_};
    if (context_.proof != nullptr) {
      proof_.emplace(context_.proof, rest.variables(), meter_)
          .derive(rest, used.cuts, used.time, Needs::everything(rest));
      for (Var var = 0; var < rest.variables(); ++var) {
        if (const Var copy = proof_->copies()[var]; copy != var)
          restriction.copies.push_back({var, copy});
      }
    }
    if (is_strong && context_.restrictions.offer(std::move(restriction)) && !is_complete_)
      cuts_.clear();
    ask_for_time();
  }

  /// What follows a find takes a few times as long as all before it.
  void ask_for_time() {
    constexpr double kLeastSeconds = 0.03;
    context_.rating = {.value = kTopRating, .until_age = 4 * context_.age + kLeastSeconds};
  }

  Context& context_;
  Allowance& allowance_;
  Meter& meter_ = context_.meter;
  bool is_complete_ = context_.options.flag("complete");
  uint64_t most_lemmas_ = context_.options.count("proof-lemmas");
  ClauseList cuts_;
  std::optional<CutProof> proof_;
};

}  // namespace
}  // namespace symmetry

EngineKind symmetry_kind() {
  const OptionTable own = {
      real_option("budget", 10, 0, 1e6, "seconds of work to find and cut symmetries"),
      persist_option(),
      real_option("least-worth", 2.5, 0, 1e9,
                  "the cuts begin an epoch for all engines if they take so many bits of choice "
                  "from the average variable"),
      count_option("proof-lemmas", 5'000'000, 0, 1e12, "the most that the cuts add to a proof"),
      flag_option("complete", true, "search even if the cuts are worth less; false: give up")};
  return {
      "symmetry",
      "fixes literals by symmetry, for all engines or for a CDCL of its own",
      Family::Structure,
      own + cdcl_options(),
      make_engine<Analysis<symmetry::SymmetryTry>>,
      {.complete = [](const Options& options) { return options.flag("complete"); },
       .forgets = always,
       .prefers_original = true,
       .diversify = scatter_later_engines,
       .footprint = takes<Footprint{.per_literal = 30, .per_clause = 12, .per_variable = 220}>,
       .proof_limits = {{"symmetry's full cliques"}},
       .extension_limits = {{"symmetry breaking", "budget", 0.0}, {"factor", "factor", false}}}};
}

}  // namespace posse
