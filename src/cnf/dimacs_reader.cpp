// DIMACS as people write it. A departure from the format is accepted only where it has one
// sensible reading; docs/reference/formats.md lists them. Where two readings could differ in their
// answer, the file is read literally or refused, unless the header's count of clauses fits just
// one. The header is compared, never trusted: no memory is reserved on its word.
#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "base/text.hpp"
#include "cnf/dimacs.hpp"
#include "cnf/extras.hpp"
#include "cnf/other_formats.hpp"
#include "cnf/projection_comment.hpp"
#include "cnf/text_scanner.hpp"
#include "cnf/words.hpp"
#include "posse/error.hpp"

namespace posse {
namespace {

constexpr char kControlZ = 26;

class Reader final : public QueryFeed {
 public:
  Reader(std::unique_ptr<ByteSource> source, const std::string& name, Strictness strictness)
      : text_(std::move(source), name), name_(name), strictness_(strictness) {
    if (text_.recoded()) tolerate("the text has a byte-order mark");
  }

  Input read() {
    while (read_to_query()) continue;
    return take_input();
  }

  /// Stops before the line end of the next query, so that it waits for nothing beyond that. False
  /// at the end of the input, which is then checked as a whole.
  bool read_to_query() {
    try {
      if (read_lines()) return true;
      if (!header_) check_missing_header();
    } catch (const UserError& error) {
      if (header_) throw;
      if (const auto other = other_format_of_start(text_.start()))
        throw UserError(text_.locate(1, *other));
      throw UserError(error.what() + remark_on_kind(text_.start()));
    }
    if (held_zeros_ > 0) warn(held_zero_line_, "a lone 0 after the declared clauses is ignored");
    const bool unterminated = clause_is_open();
    if (unterminated) clauses_.close();
    if (!split_at_line_ends() && unterminated) check_last_zero();
    if (has_counts()) compare_with_header(*header_);
    if (dialect_ == Dialect::Queries) check_last_query();
    return false;
  }

  std::optional<InputQuery> next() override {
    if (!read_to_query()) return std::nullopt;
    // A dialogue may go on for days.
    extras_.queries.erase(extras_.queries.begin(), extras_.queries.end() - 1);
    return extras_.queries.back();
  }
  Clause clause(uint32_t index) const override { return clauses_[index]; }
  bool has_late_projection() const override { return extras_.shown.has_value(); }
  std::vector<std::string> take_warnings() override { return std::exchange(warnings_, {}); }

  Input take_input() override {
    clauses_.literals.resize(clauses_.starts.back());  // a feed may have ended within a clause
    return input_of(std::move(extras_), std::move(clauses_));
  }
  /// Any projection after this is late.
  Input copy_input() {
    Input input = input_of(extras_, clauses_);
    extras_.shown.reset();
    return input;
  }

 private:
  struct Header {
    Var variables;
    uint64_t clauses;
    uint64_t line;
  };
  struct Remark {
    uint64_t line;
    std::string message;
  };

  Input input_of(Extras extras, ClauseList clauses) {
    const Var variables = std::max(highest_, header_ ? header_->variables : 0);
    Input input = std::move(extras).complete(text_, std::move(clauses), highest_, variables);
    input.warnings = take_warnings();
    return input;
  }

  /// Whether it has stopped at a query.
  bool read_lines() {
    if (std::exchange(at_query_, false)) text_.skip_line();
    const size_t queries = extras_.queries.size();
    while (!at_query_ && text_.peek() != TextScanner::kEnd) {
      read_line();
      at_query_ = extras_.queries.size() > queries;
      if (!at_query_) text_.skip_line();
    }
    if (after_comment_return_ != 0 && text_.saw_line_feed())
      throw UserError(text_.locate(after_comment_return_, kAfterLoneReturn));
    return at_query_;
  }

  /// After its `c`.
  void read_comment() {
    in_comment_ = true;
    read_shown(text_, extras_.shown);
  }

  void read_line() {
    const bool may_continue_comment =
        std::exchange(in_comment_, false) && text_.after_lone_return();
    const uint64_t data_lines_before = data_lines_;
    const int first = text_.skip_blanks();
    if (first == 'c' || first == 'C') {
      if (first == 'C') tolerate("a comment starts with a capital C");
      text_.advance();
      read_comment();
    } else if (first == kControlZ || (first == '%' && (header_ || data_lines_ > 0))) {
      read_trailer();
    } else if (!TextScanner::ends_line(first)) {
      read_data();
    }
    if (may_continue_comment && data_lines_ == data_lines_before) in_comment_ = true;
    if (may_continue_comment && data_lines_ > data_lines_before && after_comment_return_ == 0)
      after_comment_return_ = last_data_line_;
  }

  void read_data() {
    const size_t literals_before = clauses_.literals.size();
    const uint32_t clauses_before = clauses_.size();
    for (int c = text_.skip_blanks(); !TextScanner::ends_line(c); c = text_.skip_blanks()) {
      if (read_plain_number()) continue;
      if (c == kControlZ) break;
      const bool starts_line =
          literals_before == clauses_.literals.size() && clauses_before == clauses_.size();
      const std::string word = text_.word();
      if (is_integer(word)) {
        add_number(word);
      } else if (starts_line && lower(word) == "p") {
        if (word != "p") tolerate("the header is in capitals");
        return read_header();
      } else if (!starts_line && !clause_is_open() && lower(word) == "c") {
        tolerate("a comment follows a clause on its line");
        read_comment();
        break;
      } else if (header_ && read_extra(word, starts_line)) {
        break;
      } else {
        return read_unknown_word(word, starts_line);
      }
    }
    ++data_lines_;
    if (clauses_.size() - clauses_before + (clause_is_open() ? 1 : 0) != 1) one_to_a_line_ = false;
    last_data_line_ = text_.line();
    if (clause_is_open())
      open_line_ends_.push_back(static_cast<uint32_t>(clauses_.literals.size()));
    if (text_.peek() == kControlZ) read_trailer();
  }

  /// False if `word` does not make this an XOR line, a cardinality line or a query.
  bool read_extra(const std::string& word, bool starts_line) {
    const std::string small = lower(word);
    const auto kind = Extras::kind_of(small, starts_line, dialect_);
    if (!kind) return false;
    if (small != word) tolerate(fmt::format("{} starts with a capital", *kind));
    if (starts_xor_line(small)) tolerate("an XOR line is not DIMACS");
    if (held_zeros_ > 0) release_zeros();
    raise_highest(extras_.read(text_, small, clauses_, highest_));
    if (text_.skip_blanks() == kControlZ) return true;
    const std::string next = text_.word();
    if (lower(next) == "c") {
      tolerate(fmt::format("a comment follows {} on its line", *kind));
      read_comment();
    } else if (!next.empty()) {
      text_.fail(fmt::format("expected the end of {}, found {}", *kind, in_quotes(next)));
    }
    return true;
  }

  /// The common case: a short number that lies whole in the buffer.
  bool read_plain_number() {
    constexpr size_t kMaxDigits = 8;
    const std::string_view bytes = text_.buffered();
    if (bytes.size() < kMaxDigits + 2) return false;
    const bool negative = bytes[0] == '-';
    const size_t first = negative ? 1 : 0;
    size_t end = first;
    uint32_t number = 0;
    for (; end < first + kMaxDigits && is_digit(bytes[end]); ++end) {
      number = 10 * number + static_cast<uint32_t>(bytes[end] - '0');
    }
    const char after = bytes[end];
    const bool delimited = after == ' ' || after == '\n' || after == '\r' || after == '\t';
    if (end == first || !delimited || (bytes[first] == '0' && end > 1)) return false;
    text_.consume(end);
    add(number, negative);
    return true;
  }

  void add_number(std::string_view word) {
    const bool negative = word[0] == '-';
    if (word[0] == '+') tolerate("a literal has a plus sign");
    const auto number = parse_number<uint64_t>(word.substr(is_digit(word[0]) ? 0 : 1));
    if (!number || *number > kMaxVariables) {
      text_.fail(
          fmt::format("literal {} is beyond the limit of {} variables", word, kMaxVariables));
    }
    if (*number == 0 && negative) text_.fail("'-0' is not a literal");
    if (*number != 0 && word[0] == '0') {
      warn_once(warned_of_padding_, text_.line(),
                fmt::format("'{}' is read as {}; if its 0 ends a clause, a space is missing", word,
                            *number));
    }
    add(static_cast<uint32_t>(*number), negative);
  }

  void add(uint32_t number, bool negative) {
    if (number == 0) return end_clause();
    if (held_zeros_ > 0) release_zeros();
    if (number > highest_) raise_highest(number);
    if (clauses_.literals.size() == kMaxLiterals) {
      text_.fail(fmt::format("the formula exceeds the limit of {} literals", kMaxLiterals));
    }
    clauses_.literals.emplace_back(number - 1, !negative);
  }

  void raise_highest(Var highest) {
    if (header_ && highest_ <= header_->variables) first_excess_line_ = text_.line();
    highest_ = highest;
  }

  bool has_counts() const { return header_ && dialect_ != Dialect::Queries; }
  /// What the header's count of clauses stands for. Some programs leave the XOR lines out of it.
  uint64_t counted_clauses() const {
    const uint64_t all = clauses_.size() + extras_.constraints.size();
    const uint64_t without_xors = all - extras_.constraints.parities.size();
    return without_xors == header_->clauses ? without_xors : all;
  }

  void end_clause() {
    if (clause_is_open() || !has_counts() || clauses_.size() < header_->clauses)
      return close_clause();
    if (held_zeros_++ == 0) held_zero_line_ = text_.line();
    // Only a count that is right can say that a last 0 is no clause.
    if (clauses_.size() > header_->clauses) release_zeros();
  }

  /// The lone zeros after the declared clauses have turned out to be empty clauses.
  void release_zeros() {
    warn_once(warned_of_empty_clause_, held_zero_line_,
              "a lone 0 is read as the empty clause, so the formula is unsatisfiable");
    for (; held_zeros_ > 0; --held_zeros_) close_clause();
  }

  void close_clause() {
    if (clauses_.size() == kMaxClauses) {
      text_.fail(fmt::format("the formula exceeds the limit of {} clauses", kMaxClauses));
    }
    clauses_.close();
  }

  bool clause_is_open() const { return clauses_.literals.size() > clauses_.starts.back(); }

  void read_unknown_word(const std::string& word, bool starts_line) {
    if (starts_line && dialect_ == Dialect::Queries && starts_xor_line(word))
      text_.fail("'p inccnf' takes no XOR lines");
    if (header_ && (word == "<=" || word == ">="))
      text_.fail(fmt::format("a cardinality line with '{}' needs the header 'p cnf+'", word));
    const bool in_prefix = header_ && data_lines_ == 0;
    const auto other = starts_line ? other_format_of_line(word, in_prefix) : std::nullopt;
    const std::string message = other.value_or("expected a literal, found " + in_quotes(word));
    if (header_ || data_lines_ > 0 || ends_like_a_clause(word)) text_.fail(message);
    // This may be a title. It is one if a header follows, and an error if not.
    if (!title_) title_ = {text_.line(), message};
    clauses_.clear();
    highest_ = 0;
  }

  /// Whether this line is literals and a 0 but for `word`. To skip it might lose a constraint.
  bool ends_like_a_clause(const std::string& word) {
    if (!clauses_.empty()) return !clauses_.literals.empty();
    bool has_literal = clause_is_open() || std::ranges::any_of(word, is_digit);
    for (std::string next = text_.word(); is_integer(next); next = text_.word()) {
      if (next == "0") return has_literal;
      has_literal = true;
    }
    return false;
  }

  void read_header() {
    if (header_) text_.fail(fmt::format("a second header; the first is on line {}", header_->line));
    if (data_lines_ > 0) text_.fail("the header comes after the first clause");
    const std::string format = text_.word();
    if (const auto other = other_format_of_header(lower(format))) text_.fail(*other);
    const std::optional<Dialect> dialect = dialect_named(lower(format));
    if (!dialect) {
      text_.fail("expected 'p cnf', 'p knf', 'p cnf+' or 'p inccnf', found the format " +
                 in_quotes(format));
    }
    dialect_ = *dialect;
    if (format != lower(format)) tolerate("the header is in capitals");
    header_ = {0, 0, text_.line()};
    if (has_counts()) {
      header_->variables = static_cast<Var>(read_count("variables", kMaxVariables));
      header_->clauses = read_count("clauses", kMaxClauses);
    }
    if (const std::string extra = text_.word(); lower(extra) == "c") {
      tolerate("a comment follows the header on its line");
      read_shown(text_, extras_.shown);
    } else if (!extra.empty()) {
      text_.fail("expected the end of the header, found " + in_quotes(extra));
    }
    if (title_) warn(title_->line, "text above the header is ignored");
  }

  uint64_t read_count(std::string_view what, uint64_t limit) {
    const std::string word = text_.word();
    if (!is_integer(word) || !is_digit(word[0])) {
      text_.fail(fmt::format("expected the number of {} in the header, found {}", what,
                             word_or_line_end(word)));
    }
    const auto count = parse_number<uint64_t>(word);
    if (!count || *count > limit) {
      text_.fail(fmt::format("the header declares {} {}; the limit is {}", word, what, limit));
    }
    return *count;
  }

  /// SATLIB's "%" and "0", or DOS's end-of-file mark. Clauses after it would be lost unnoticed.
  void read_trailer() {
    tolerate("the formula ends with a '%' line or Ctrl-Z");
    const uint64_t line = text_.line();
    if (text_.peek() == '%') text_.skip_line();
    for (int c = text_.skip_blanks(); c != TextScanner::kEnd; c = text_.skip_blanks()) {
      if (c == kControlZ || c == '\0') {
        text_.advance();
      } else if (c == 'c') {
        text_.advance();
        read_shown(text_, extras_.shown);
        text_.skip_line();
      } else if (TextScanner::ends_line(c)) {
        text_.skip_line();
      } else if (const std::string word = text_.word(); word != "0") {
        text_.fail(fmt::format("{} follows the end mark on line {}", in_quotes(word), line));
      }
    }
  }

  void check_missing_header() {
    if (const auto other = other_format_of_name(name_)) throw UserError(text_.locate(1, *other));
    if (title_) throw UserError(text_.locate(title_->line, title_->message));
    if (data_lines_ == 0) text_.fail("the input is empty: it has no 'p cnf' header and no clause");
    warn(1, "there is no 'p cnf' header");
  }

  /// Ends a clause at each line end, if the header counts the lines and not the zeros, and no line
  /// has more than one clause in it.
  bool split_at_line_ends() {
    if (!header_ || clauses_.size() >= header_->clauses || data_lines_ != header_->clauses ||
        !one_to_a_line_ || !extras_.constraints.empty()) {
      return false;
    }
    std::vector<uint32_t> starts;
    std::ranges::set_union(clauses_.starts, open_line_ends_, std::back_inserter(starts));
    if (starts.size() - 1 != header_->clauses) return false;
    clauses_.starts = std::move(starts);
    warn(header_->line, "some lines lack their 0; each line is one clause, as the header counts");
    return true;
  }

  /// A clause that has lost its end can make the formula unsatisfiable.
  void check_last_zero() {
    const bool relaxed = strictness_ == Strictness::Relaxed;
    if (relaxed || (has_counts() && counted_clauses() == header_->clauses)) {
      warn(last_data_line_, "the last clause has no 0");
    } else if (!has_counts() || counted_clauses() > header_->clauses) {
      throw UserError(text_.locate(last_data_line_,
                                   "the last clause has no 0, so the file may be cut short; "
                                   "--relaxed accepts it"));
    }
  }

  void compare_with_header(const Header& header) {
    const std::string counts = fmt::format("the header declares {} and the file has {}",
                                           counted(header.clauses, "clause"), counted_clauses());
    if (counted_clauses() < header.clauses && strictness_ != Strictness::Relaxed) {
      throw UserError(text_.locate(std::max(header.line, last_data_line_),
                                   counts + ", so it may be cut short; --relaxed accepts it"));
    }
    if (counted_clauses() != header.clauses) warn(header.line, counts);
    if (highest_ > header.variables) {
      warn(first_excess_line_, fmt::format("the header declares {} and the file uses {}",
                                           counted(header.variables, "variable"), highest_));
    }
  }

  void check_last_query() {
    if (extras_.queries.empty())
      extras_.queries.push_back({clauses_.size(), highest_});
    else if (extras_.queries.back().clauses < clauses_.size())
      warn(last_data_line_, "no query follows the last clauses, so they have no effect");
  }

  /// A departure that is not worth a warning.
  void tolerate(std::string_view message) const {
    if (strictness_ == Strictness::Strict) text_.fail(fmt::format("{} (--strict)", message));
  }

  void warn(uint64_t line, std::string_view message) {
    std::string located = text_.locate(line, message);
    if (strictness_ == Strictness::Strict) throw UserError(located + " (--strict)");
    warnings_.push_back(std::move(located));
  }

  void warn_once(bool& warned, uint64_t line, std::string_view message) {
    if (!std::exchange(warned, true)) warn(line, message);
  }

  TextScanner text_;
  std::string name_;
  Strictness strictness_;
  std::optional<Header> header_;
  Dialect dialect_ = Dialect::Cnf;
  Extras extras_;
  std::optional<Remark> title_;
  ClauseList clauses_;
  std::vector<uint32_t> open_line_ends_;  // literal counts at lines that ended inside a clause
  std::vector<std::string> warnings_;
  Var highest_ = 0;
  uint64_t first_excess_line_ = 0;
  uint64_t data_lines_ = 0;
  uint64_t last_data_line_ = 0;
  bool one_to_a_line_ = true;
  bool at_query_ = false;
  uint64_t held_zeros_ = 0;  // lone zeros that have come straight after the declared clauses
  uint64_t held_zero_line_ = 0;
  bool in_comment_ = false;            // at the last line's end, if a lone CR ends no comment
  uint64_t after_comment_return_ = 0;  // the first line of clauses that would then be in one
  bool warned_of_empty_clause_ = false;
  bool warned_of_padding_ = false;
};

}  // namespace

Input read_dimacs(std::unique_ptr<ByteSource> source, const std::string& name,
                  Strictness strictness) {
  return Reader(std::move(source), name, strictness).read();
}

Input read_first_query(std::unique_ptr<ByteSource> source, const std::string& name,
                       Strictness strictness) {
  const auto reader = std::make_shared<Reader>(std::move(source), name, strictness);
  if (!reader->read_to_query()) return reader->take_input();
  Input input = reader->copy_input();
  input.feed = reader;
  return input;
}

}  // namespace posse
