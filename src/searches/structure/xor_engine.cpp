// XOR reasoning: recover parities from the clauses, eliminate, share the units and equivalences,
// and search what remains by decoding and by CDCL.
#include <algorithm>

#include "dpll/propagator.hpp"
#include "searches/structure/decoder.hpp"
#include "searches/structure/gauss_search.hpp"
#include "searches/structure/given_parities.hpp"
#include "searches/structure/kinds.hpp"
#include "searches/structure/parity_consequences.hpp"
#include "searches/structure/parity_projection.hpp"

namespace posse {
namespace {

/// Longer rows are left to the decoder: CDCL handles them badly.
constexpr size_t kShortRow = 6;
constexpr size_t kMostDecoderRows = 1000;
constexpr double kMostDecoderAttempts = 1e7;
/// After each such stretch, the search with elimination must show that its end is within reach.
constexpr Ticks kGaussTrial = 20'000'000;
constexpr double kMostGaussSeconds = 3600;
/// It keeps its full rating while its age times the seconds left is below this.
constexpr double kGaussPatience = 400;

class XorTry {
 public:
  XorTry(Context& context, Allowance& allowance)
      : context_(context),
        variables_(context.formula.variables()),
        allowance_(allowance),
        given_(context.formula, context.constraints) {}

  Outcome run() {
    if (!recover()) return Outcome::Refuted;
    const bool complete = context_.options.flag("complete");
    if (formula_.parities.empty() && !complete) return Outcome::Exhausted;
    if (has_given_ || formula_.rest.size() < 4 * formula_.parities.size())
      context_.rating.value = kTopRating;
    // Elimination takes a few times as long as recovery, if it stays sparse.
    if (context_.rating.until_age == 0) context_.rating.until_age = 4 * context_.age + 0.1;
    if (!share_short_consequences()) return Outcome::Refuted;
    const ParityProjection projection(formula_, variables_, context_.meter, allowance_);
    const Outcome outcome = projection.contradictory()
                                ? Outcome::Refuted
                                : search_remainder(projection.rows(), complete);
    // The projection is not logged, so under a proof it is good for models alone.
    if (outcome == Outcome::Refuted && context_.proof != nullptr) return Outcome::Exhausted;
    if (outcome != Outcome::Model) return outcome;
    context_.model.resize(variables_);
    projection.complete(context_.model);
    for (const Lit unit : units_) make_true(context_.model, unit);
    given_.complete(context_.model);
    return outcome;
  }

 private:
  bool recover() {
    ClauseList open;
    {
      Propagator propagator(given_.rest());
      if (propagator.refuted()) return false;
      propagator.residual(open);
      units_ = propagator.trail();
      context_.meter.spend(propagator.take_ticks());
    }
    formula_ = recover_parities(open, context_.meter);
    for (Parity& parity : given_.under(units_)) {
      if (parity.vars.empty()) return false;
      formula_.parities.push_back(std::move(parity));
      has_given_ = true;
    }
    return true;
  }

  /// False if the parities contradict each other.
  bool share_short_consequences() {
    std::optional<ClauseList> found = short_consequences(formula_.parities, context_, allowance_,
                                                         context_.options.flag("extension"));
    if (!found) return false;
    // The tray holds a budget's worth between collections, so a long list goes in instalments.
    unshared_ = std::move(*found);
    share_some();
    return true;
  }

  void share_some() {
    for (size_t literals = 0; shared_ < unshared_.size() && literals + 2 <= kEngineExportBudget;
         ++shared_) {
      context_.exports.share(unshared_[shared_]);
      literals += unshared_[shared_].size() > 1 ? 2 : 0;
    }
  }

  Outcome search_remainder(const std::vector<Parity>& rows, bool complete) {
    ClauseList clauses = formula_.rest;
    std::vector<Parity> long_rows;
    Var variables = variables_;
    for (const Parity& row : rows) {
      if (row.vars.size() > kShortRow)
        long_rows.push_back(row);
      else
        encode_parity(row, variables, clauses);
    }
    const bool all_parities = clauses.empty();
    Context remainder = context_.closed(Formula(variables, std::move(clauses)));
    std::optional<Decoder> decoder;
    if (!long_rows.empty() && allowance_.admits_size(long_rows.size(), kMostDecoderRows))
      decoder.emplace(remainder, long_rows);
    if (decoder && !all_parities &&
        !allowance_.admits_work(1 / std::max(decoder->chance(), 1e-300), kMostDecoderAttempts))
      decoder.reset();
    if (!decoder && !long_rows.empty() && GaussSearch::suits(rows, allowance_)) {
      if (const Outcome outcome = search_with_elimination(rows); outcome != Outcome::Exhausted)
        return outcome;
    }
    formula_ = {};
    context_.rating.value = decoder ? kTopRating : 1;

    std::optional<Session> session;
    if (complete || all_parities) {
      ClauseList encoded;
      for (const Parity& row : long_rows) encode_parity(row, variables, encoded);
      session.emplace(remainder, cdcl::Settings{.seed = context_.random.next()},
                      Session::Clauses::OfTheContext);
      session->solver().add(extended(remainder.formula, encoded));
    }
    return alternate(decoder ? &*decoder : nullptr, session ? &*session : nullptr);
  }

  Outcome search_with_elimination(const std::vector<Parity>& rows) {
    if (!context_.options.flag("search")) return Outcome::Exhausted;
    GaussSearch search(Formula(variables_, std::move(formula_.rest)), rows, context_.meter);
    for (;;) {
      const Outcome outcome = search.run(kGaussTrial);
      if (outcome == Outcome::Model) context_.model = search.model();
      if (outcome != Outcome::NotYet) return outcome;
      const double seconds_left = search.ticks_left() / kTicksPerSecond;
      if (!allowance_.admits_work(seconds_left, kMostGaussSeconds)) return Outcome::Exhausted;
      if (context_.exports.collected()) share_some();
      // The further off the end is, the sooner the other engines get their time back.
      context_.rating = {kTopRating, kGaussPatience / std::max(seconds_left, 1.0)};
    }
  }

  Outcome alternate(Decoder* decoder, Session* session) {
    Meter& meter = context_.meter;
    const Ticks began = meter.spent();
    for (Ticks turn = 1'000'000; decoder != nullptr || session != nullptr; turn += turn / 2) {
      if (context_.exports.collected()) share_some();
      for (const Ticks until = meter.spent() + turn; decoder != nullptr && meter.spent() < until;) {
        if (auto model = decoder->attempt()) {
          context_.model = std::move(*model);
          return Outcome::Model;
        }
      }
      if (decoder != nullptr && !allowance_.covers(meter.spent() - began)) decoder = nullptr;
      // What was cut short gets its next try after CDCL has had a good part of this one.
      if (allowance_.calls_for_more() && meter.spent() - began > 4 * allowance_.ticks()) break;
      if (session == nullptr) continue;
      const Outcome outcome = session->solve({}, {.ticks = turn});
      if (outcome == Outcome::Model) context_.model = session->solver().model(variables_);
      if (outcome != Outcome::NotYet) return outcome;
    }
    return Outcome::Exhausted;
  }

  Context& context_;
  Var variables_;
  Allowance& allowance_;
  GivenParities given_;
  bool has_given_ = false;
  std::vector<Lit> units_;
  RecoveredParities formula_;
  ClauseList unshared_;
  uint32_t shared_ = 0;
};

Footprint footprint_of_xor(const Options& options) {
  return options.flag("complete") ? kCdclFootprint : Footprint{.per_literal = 10, .per_clause = 22};
}

}  // namespace

EngineKind xor_kind() {
  return {"xor",
          "XOR recovery, Gaussian elimination and decoding",
          Family::Structure,
          {real_option("budget", 1, 0, 1e6, "seconds of work for each of elimination and decoding"),
           persist_option(),
           flag_option("search", true,
                       "on a small dense system, try a tree search that eliminates at each node"),
           flag_option("complete", true, "then search what remains by CDCL; false: give up"),
           flag_option("extension", true,
                       "in a proof, new variables stand for sums; false: prove only narrow sums")},
          make_engine<Analysis<XorTry>>,
          {.complete = [](const Options& options) { return options.flag("complete"); },
           .prefers_original = true,
           .footprint = footprint_of_xor,
           .proof_limits = {{"xor's largest systems"}, {"xor's own CDCL", "complete", false}},
           .extension_limits = {{"xor's wide sums", "extension", false}}}};
}

}  // namespace posse
