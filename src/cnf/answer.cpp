#include "cnf/answer.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"
#include "cnf/dimacs.hpp"
#include "cnf/text_scanner.hpp"

namespace posse {
namespace {

std::optional<Status> parse_status(std::string_view word) {
  if (word == "SATISFIABLE" || word == "SAT") return Status::Satisfiable;
  if (word == "UNSATISFIABLE" || word == "UNSAT") return Status::Unsatisfiable;
  if (word == "UNKNOWN" || word == "INDET" || word == "INDETERMINATE") return Status::Unknown;
  return std::nullopt;
}

void read_values(TextScanner& text, std::string word, std::vector<Lit>& literals) {
  constexpr auto kLimit = static_cast<int>(kMaxVariables);
  for (; !word.empty(); word = text.word()) {
    const auto number = parse_number<int>(word);
    if (!number || *number > kLimit || *number < -kLimit) {
      text.fail("expected a literal, found " + in_quotes(word));
    }
    if (*number != 0) literals.push_back(Lit::from_dimacs(*number));
  }
}

}  // namespace

std::string status_line(Status status) {
  if (status == Status::Unknown) return "s UNKNOWN\n";
  return status == Status::Satisfiable ? "s SATISFIABLE\n" : "s UNSATISFIABLE\n";
}

void write_values(const Assignment& values, Var variables,
                  const std::function<void(std::string_view)>& sink) {
  constexpr size_t kPiece = size_t{1} << 16;
  constexpr size_t kWidth = 78;
  std::string text = "v";
  size_t line_start = 0;
  const auto append = [&](int number) {
    const std::string word = std::to_string(number);
    if (text.size() - line_start + word.size() >= kWidth) {
      text += '\n';
      if (text.size() >= kPiece) sink(std::exchange(text, {}));
      line_start = text.size();
      text += 'v';
    }
    text.append(" ").append(word);
  };
  for (Var var = 0; var < variables; ++var) {
    append(Lit(var, var < values.size() && values[var]).dimacs());
  }
  append(0);
  sink(text + "\n");
}

std::string failed_line(std::span<const Lit> assumptions) {
  std::string line = "f ";
  for (const Lit lit : assumptions) line.append(std::to_string(lit.dimacs())).push_back(' ');
  return line + "0\n";
}

Answer read_answer(std::unique_ptr<ByteSource> source, const std::string& name) {
  TextScanner text(std::move(source), name);
  std::optional<Status> status;
  std::vector<Lit> tagged;
  std::vector<Lit> bare;
  for (; text.peek() != TextScanner::kEnd; text.skip_line()) {
    const std::string word = text.word();
    if (word == "v") {
      read_values(text, text.word(), tagged);
    } else if (parse_number<int>(word)) {
      read_values(text, word, bare);
    } else if (const auto claimed = parse_status(word == "s" ? text.word() : word)) {
      if (status && status != claimed) text.fail("this status contradicts an earlier one");
      status = claimed;
    }
  }
  if (tagged.empty()) tagged = std::move(bare);
  if (!status && tagged.empty()) text.fail("there is no 's' line and no value");
  return {status.value_or(Status::Satisfiable), std::move(tagged)};
}

std::optional<std::string> find_model_fault(const Formula& formula, std::span<const Lit> literals,
                                            const Constraints& constraints) {
  Var variables = formula.variables();
  for (const Lit lit : literals) variables = std::max(variables, lit.var() + 1);
  LitMap<uint8_t> is_true(variables);
  for (const Lit lit : literals) {
    if (is_true[~lit]) return fmt::format("variable {} has both values", lit.var() + 1);
    is_true[lit] = 1;
  }
  for (uint32_t i = 0; i < formula.size(); ++i) {
    if (std::ranges::none_of(formula[i], [&](Lit lit) { return is_true[lit]; })) {
      return fmt::format("clause {} has no true literal", i + 1);
    }
  }
  return find_constraint_fault(constraints, is_true);
}

}  // namespace posse
