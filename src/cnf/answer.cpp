#include "cnf/answer.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "cnf/answer_reader.hpp"

namespace posse {
namespace {

/// Takes all values of an output together.
struct AnswerGatherer final : AnswerListener {
  explicit AnswerGatherer(const TextScanner& scanner) : text(scanner) {}

  void on_status(Status claimed) override {
    if (status && status != claimed) text.fail("this status contradicts an earlier one");
    status = claimed;
  }
  void on_model(Clause literals, uint64_t /*line*/) override { values.add_all(literals); }

  const TextScanner& text;
  std::optional<Status> status;
  LiteralSet values;
};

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

std::vector<Lit> read_values(std::unique_ptr<ByteSource> source, const std::string& name) {
  TextScanner text(std::move(source), name);
  AnswerGatherer gatherer(text);
  scan_answers(text, gatherer);
  return gatherer.values.literals();
}

std::optional<std::string> find_model_fault(const Formula& formula, std::span<const Lit> literals,
                                            const Constraints& constraints) {
  const auto both_values = [](Lit lit) {
    return fmt::format("variable {} has both values", lit.var() + 1);
  };
  LitMap<uint8_t> is_true(formula.variables());
  std::vector<Lit> beyond;
  for (const Lit lit : literals) {
    if (lit.var() >= formula.variables())
      beyond.push_back(lit);
    else if (is_true[~lit])
      return both_values(lit);
    else
      is_true[lit] = 1;
  }
  std::ranges::sort(beyond);
  const auto pair = std::ranges::adjacent_find(beyond, [](Lit a, Lit b) { return a == ~b; });
  if (pair != beyond.end()) return both_values(*pair);
  for (uint32_t i = 0; i < formula.size(); ++i) {
    if (std::ranges::none_of(formula[i], [&](Lit lit) { return is_true[lit]; })) {
      return fmt::format("clause {} has no true literal", i + 1);
    }
  }
  return find_constraint_fault(constraints, is_true);
}

}  // namespace posse
