#include "cnf/answer_reader.hpp"

#include <algorithm>
#include <charconv>
#include <optional>

#include "base/text.hpp"
#include "cnf/dimacs.hpp"

namespace posse {
namespace {

std::optional<Status> parse_status(std::string_view word) {
  if (word == "SATISFIABLE" || word == "SAT") return Status::Satisfiable;
  if (word == "UNSATISFIABLE" || word == "UNSAT") return Status::Unsatisfiable;
  if (word == "UNKNOWN" || word == "INDET" || word == "INDETERMINATE") return Status::Unknown;
  return std::nullopt;
}

/// A 0 ends a *piece* of values. Since some programs end each line of a model with one, a piece
/// starts a new model only if it has a variable of the last.
class AnswerScanner {
 public:
  AnswerScanner(TextScanner& text, AnswerListener& listener) : text_(text), listener_(listener) {}

  void scan() {
    for (; text_.peek() != TextScanner::kEnd; text_.skip_line()) read_line();
    if (!has_status_ && !has_tagged_ && bare_.empty())
      text_.fail("there is no 's' line and no value");
    end_answer();
  }

 private:
  void read_line() {
    const std::string word = text_.word();
    if (word == "v") {
      read_tagged();
    } else if (word == "f") {
      listener_.on_failed_assumptions();
    } else if (parse_number<int>(word)) {
      if (bare_.empty()) bare_line_ = text_.line();
      for (std::optional<int> number = value_in(word); number; number = next_value()) {
        if (*number != 0) bare_.add(Lit::from_dimacs(*number));
      }
    } else if (const auto status = parse_status(word == "s" ? text_.word() : word)) {
      // A bare status may only repeat that of an `s` line.
      if (word != "s" && has_status_ && status == status_) return;
      if (std::exchange(has_status_, true)) end_answer();
      listener_.on_status(status_ = *status);
    }
  }

  void read_tagged() {
    while (const std::optional<int> number = next_value()) {
      if (*number == 0) {
        end_piece();
        continue;
      }
      if (piece_.empty()) piece_line_ = text_.line();
      piece_.add(Lit::from_dimacs(*number));
      has_tagged_ = true;
    }
  }

  /// Nothing at the end of the line.
  std::optional<int> next_value() {
    // Nearly every number lies whole in the buffer, after one space.
    if (const std::string_view bytes = text_.buffered(); bytes.starts_with(' ')) {
      int number = 0;
      const auto [end, error] = std::from_chars(bytes.begin() + 1, bytes.end(), number);
      if (error == std::errc() && end != bytes.end() && (*end == ' ' || *end == '\n') &&
          is_in_range(number)) {
        text_.consume(static_cast<size_t>(end - bytes.begin()));
        return number;
      }
    }
    const std::string word = text_.word();
    return word.empty() ? std::nullopt : std::optional(value_in(word));
  }

  static bool is_in_range(int64_t number) { return std::abs(number) <= int64_t{kMaxVariables}; }

  int value_in(std::string_view word) const {
    const auto number = parse_number<int>(word);
    if (!number || !is_in_range(*number))
      text_.fail("expected a literal, found " + in_quotes(word));
    return *number;
  }

  void end_piece() {
    const auto is_in_model = [&](Lit lit) { return model_.has_variable(lit.var()); };
    if (std::ranges::any_of(piece_.literals(), is_in_model)) end_model();
    if (model_.empty()) {
      std::swap(model_, piece_);
      model_line_ = piece_line_;
    }
    model_.add_all(piece_.literals());
    piece_.clear();
  }

  void end_model() {
    if (!model_.empty()) listener_.on_model(model_.literals(), model_line_);
    model_.clear();
  }

  /// Beside `v` lines, bare numbers are a solver's statistics.
  void end_answer() {
    end_piece();
    end_model();
    if (!has_tagged_ && !bare_.empty()) listener_.on_model(bare_.literals(), bare_line_);
    bare_.clear();
    listener_.on_answer_end();
  }

  TextScanner& text_;
  AnswerListener& listener_;
  LiteralSet model_;
  LiteralSet piece_;
  LiteralSet bare_;
  uint64_t model_line_ = 0;
  uint64_t piece_line_ = 0;
  uint64_t bare_line_ = 0;
  Status status_ = Status::Unknown;
  bool has_status_ = false;
  bool has_tagged_ = false;
};

}  // namespace

void LiteralSet::add(Lit lit) {
  if (lit.var() >= signs_.size()) signs_.resize(lit.var() + 1);
  const uint8_t sign = lit.positive() ? 1 : 2;
  if ((signs_[lit.var()] & sign) == 0) literals_.push_back(lit);
  signs_[lit.var()] |= sign;
}

void LiteralSet::clear() {
  for (const Lit lit : literals_) signs_[lit.var()] = 0;
  literals_.clear();
}

void scan_answers(TextScanner& text, AnswerListener& listener) {
  AnswerScanner(text, listener).scan();
}

}  // namespace posse
