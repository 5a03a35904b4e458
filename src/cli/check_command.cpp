// posse check: holds a proof or a solver's output against its input. The output is one model, a
// list of them, or the answers to a series.
//
// A model on a projection leaves out variables. The CDCL solver supplies their values, and the
// whole is then checked like any other model, so a fault in the solver cannot make a false one
// pass.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <filesystem>

#include "base/distinct.hpp"
#include "base/text.hpp"
#include "cdcl/solver.hpp"
#include "check/checker.hpp"
#include "check/repeats.hpp"
#include "cli/check_parts.hpp"
#include "cli/commands.hpp"
#include "cli/output.hpp"
#include "cnf/answer.hpp"
#include "cnf/answer_reader.hpp"
#include "posse/error.hpp"

namespace posse {
namespace {

class ModelCompleter final : private cdcl::Callbacks {
 public:
  /// A model of the first `clauses` of `formula` that has the `literals`, if there is one. From
  /// call to call, `clauses` never falls.
  std::optional<std::vector<Lit>> complete(const Formula& formula, uint32_t clauses,
                                           std::vector<Lit> literals) {
    for (; added_ < clauses; ++added_) solver_.add(formula[added_]);
    std::erase_if(literals, [&](Lit lit) { return lit.var() >= formula.variables(); });
    if (solver_.solve(literals) != Status::Satisfiable) return std::nullopt;
    const Assignment values = solver_.model(formula.variables());
    // The given literals stay, so the check fails if the solver has departed from them.
    for (Var var = 0; var < formula.variables(); ++var)
      literals.emplace_back(var, values[var] != 0);
    return literals;
  }

 private:
  void spend(Ticks /*ticks*/) override {}

  cdcl::Settings settings_;
  cdcl::Solver solver_{settings_, *this};
  uint32_t added_ = 0;
};

class AnswerCheck final : private AnswerListener {
 public:
  AnswerCheck(const CheckCommand& command, const Input& input)
      : command_(command),
        input_(input),
        text_(open_file(command.answer_path), command.answer_path),
        clauses_(input.written()),
        shown_(command.projection) {
    if (!shown_ && input.shown && input.shown->fault.empty()) shown_ = input.shown->variables;
    if (shown_) sort_distinct(*shown_);
  }

  /// Returns a comment on what has been verified, or nothing if the output claims UNSAT and the
  /// command has a proof for that. Throws a UserError unless every claim holds.
  std::optional<std::string> run() {
    scan_answers(text_, *this);
    if (is_series()) return conclude_series();
    if (status_ == Status::Unsatisfiable && !command_.proof_path.empty()) return std::nullopt;
    if (status_ == Status::Unknown) refuse("the answer is UNKNOWN, so there is no model to check");
    if (status_ == Status::Unsatisfiable) {
      refuse(fmt::format("the answer is UNSATISFIABLE{}, so there is no model to check",
                         has_failed_line_ ? " under the assumptions of its 'f' line" : ""));
    }
    if (models_ == 0) {
      // Outside a series, an `s` line may be repeated without the values.
      on_model({}, text_.line());
      on_answer_end();
    }
    const size_t constraints = input_.constraints.size();
    return summary(fmt::format(
        "{} {}{}", clauses_.size() == 1 ? "the" : "all", counted(clauses_.size(), "clause"),
        constraints > 0 ? " and " + counted(constraints, "constraint") : ""));
  }

 private:
  bool is_series() const { return !input_.queries.empty(); }
  [[noreturn]] void refuse(std::string_view cause) const {
    throw UserError(fmt::format("{}: {}", command_.answer_path, cause));
  }

  void on_status(Status status) override {
    if (!is_series() && status_ && status_ != status)
      text_.fail("this status contradicts an earlier one, and the formula has no queries");
    status_ = status;
    refutations_ += status == Status::Unsatisfiable ? 1 : 0;
  }

  void on_failed_assumptions() override { has_failed_line_ = true; }

  void on_model(Clause literals, uint64_t line) override {
    if (status_.value_or(Status::Satisfiable) != Status::Satisfiable || !fault_.empty()) return;
    ++listed_;
    if (const auto fault = fault_of(literals)) {
      note(text_.locate(line, fmt::format("not a model of {}: {}", command_.input.path, *fault)));
    } else {
      note_repeat(repeats_.add(literals, line));
    }
  }

  void on_answer_end() override {
    if (status_.value_or(Status::Satisfiable) == Status::Satisfiable) {
      if (listed_ == 0 && is_series()) on_model({}, text_.line());
      note_repeat(repeats_.finish());
      if (!fault_.empty()) throw UserError(fault_);
      models_ += listed_;
      longest_list_ = std::max(longest_list_, listed_);
    }
    listed_ = 0;
    ++answers_;
  }

  /// Values above their `s` line may turn out to be no claim.
  void note(std::string fault) {
    if (status_) throw UserError(fault);
    if (fault_.empty()) fault_ = std::move(fault);
  }

  void note_repeat(const std::optional<Repeats::Repeat>& repeat) {
    if (!repeat) return;
    note(text_.locate(repeat->second,
                      fmt::format("this model repeats that of line {}", repeat->first)));
  }

  std::optional<std::string> fault_of(Clause literals) {
    std::vector<Lit> claimed(literals.begin(), literals.end());
    const bool projected = is_projected(literals);
    if (is_series()) {
      const InputQuery& query = turn_to_query();
      if (auto fault = fault_under(query.assumptions, literals)) return fault;
      claimed.insert(claimed.end(), query.assumptions.begin(), query.assumptions.end());
    }
    const auto fault = find_model_fault(clauses_, claimed, input_.constraints);
    if (!fault) return std::nullopt;
    if (!projected) return *fault + advice_on(literals);
    ++completed_;
    if (!completer_) completer_.emplace();
    const auto whole = completer_->complete(
        input_.formula, clauses_.size() + input_.encoding_clauses, std::move(claimed));
    if (!whole) return "no values of the other variables complete it";
    return find_model_fault(clauses_, *whole, input_.constraints);
  }

  /// Makes `clauses_` those above the query of this answer.
  const InputQuery& turn_to_query() {
    if (answers_ >= input_.queries.size()) refuse_count("more");
    const InputQuery& query = input_.queries[answers_];
    if (query.clauses != clauses_.size()) {
      const auto starts = input_.formula.starts().first(query.clauses + 1);
      clauses_ = {input_.formula.variables(), input_.formula.literals().first(starts.back()),
                  starts, nullptr};
    }
    return query;
  }

  static std::optional<std::string> fault_under(Clause assumptions, Clause literals) {
    std::vector<Lit> forbidden = negation(assumptions);
    std::ranges::sort(forbidden);
    for (const Lit lit : literals) {
      if (std::ranges::binary_search(forbidden, lit))
        return fmt::format("its query assumes {}", (~lit).dimacs());
    }
    return std::nullopt;
  }

  /// Whether it gives exactly the variables of the projection.
  bool is_projected(Clause literals) const {
    if (!shown_ || literals.size() != shown_->size()) return false;
    std::vector<Var> variables(literals.size());
    std::ranges::transform(literals, variables.begin(), &Lit::var);
    std::ranges::sort(variables);
    return variables == *shown_;
  }

  std::string advice_on(Clause literals) const {
    const Var variables = is_series() ? input_.queries[answers_].variables : input_.variables;
    if (literals.empty() || literals.size() >= variables) return "";
    if (!shown_ && input_.shown) return "; the projection is not read: " + input_.shown->fault;
    return fmt::format(
        " (it gives {} of {} variables; if they are a projection, name them with --project)",
        literals.size(), variables);
  }

  [[noreturn]] void refuse_count(std::string_view relation) const {
    refuse(fmt::format("there are {} answers than the {} of {}", relation,
                       counted(input_.queries.size(), "query"), command_.input.path));
  }

  std::string conclude_series() const {
    if (answers_ != input_.queries.size())
      refuse_count(answers_ < input_.queries.size() ? "fewer" : "more");
    if (models_ == 0) refuse("no answer is SATISFIABLE, so there is no model to check");
    std::string verified = summary("the clauses and assumptions of the query");
    if (refutations_ == 0) return verified;
    refuse(fmt::format("{}; but a series has no proof, so its {} cannot be checked", verified,
                       counted(refutations_, "UNSATISFIABLE answer")));
  }

  std::string summary(std::string_view demands) const {
    std::string text = fmt::format(
        "{} satisfies {}",
        models_ == 1 ? "the model" : fmt::format("each of the {} models", models_), demands);
    if (completed_ > 0) text += " once it is completed outside the projection";
    if (longest_list_ > Repeats::kMostKept)
      text += fmt::format(", and none of the first {} of a list comes twice", Repeats::kMostKept);
    else if (longest_list_ > 1)
      text += ", and none comes twice";
    return text;
  }

  const CheckCommand& command_;
  const Input& input_;
  TextScanner text_;
  /// As written, and in a series those of the latest query.
  Formula clauses_;
  std::optional<std::vector<Var>> shown_;
  std::optional<ModelCompleter> completer_;
  Repeats repeats_;

  /// The latest that was claimed.
  std::optional<Status> status_;
  std::string fault_;
  bool has_failed_line_ = false;
  uint64_t answers_ = 0;  // that have ended
  uint64_t listed_ = 0;   // in this answer
  uint64_t longest_list_ = 0;
  uint64_t models_ = 0;
  uint64_t completed_ = 0;
  uint64_t refutations_ = 0;
};

}  // namespace

int execute(const CheckCommand& command, World& world) {
  if (std::ranges::count(std::array{command.input.path, command.answer_path, command.proof_path},
                         "-") > 1) {
    throw UserError("the formula and the answer cannot both come from standard input");
  }
  const Input input =
      command.proof_path.empty() ? read_input(command.input) : read_without_queries(command.input);
  if (!command.answer_path.empty()) {
    if (const auto verified = AnswerCheck(command, input).run()) {
      print(fmt::format("c {}\ns VERIFIED\n", *verified));
      return 0;
    }
  }
  if (std::error_code ignored; std::filesystem::is_directory(command.proof_path, ignored)) {
    print(lead_check(world, input.formula, command.proof_path) + "s VERIFIED\n");
    return 0;
  }
  const uint64_t additions =
      check_proof(input.formula, open_file(command.proof_path), command.proof_path);
  print(fmt::format("c the proof refutes the formula with {}\ns VERIFIED\n",
                    counted(additions, "added clause")));
  return 0;
}

}  // namespace posse
