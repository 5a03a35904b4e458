#pragma once

#include <functional>
#include <iosfwd>

#include "cnf/byte_source.hpp"
#include "cnf/constraints.hpp"
#include "cnf/formula.hpp"

namespace posse {

constexpr uint64_t kMaxVariables = 250'000'000;
constexpr uint64_t kMaxClauses = 1'000'000'000;
constexpr uint64_t kMaxLiterals = 4'000'000'000;

enum class Strictness {
  Strict,   ///< any departure from DIMACS is an error
  Usual,    ///< departures with one sensible reading are accepted
  Relaxed,  ///< so is a file that looks cut short
};

/// A query of `p inccnf`.
struct InputQuery {
  /// How many clauses, and the highest variable, up to the end of its line.
  uint32_t clauses = 0;
  Var variables = 0;
  std::vector<Lit> assumptions = {};
};

/// What the comments `c p show` and `c ind` say. Only a list of models heeds them.
struct Shown {
  std::vector<Var> variables = {};
  /// The first error in those lines, with its place.
  std::string fault = {};
};

class QueryFeed;

struct Input {
  /// The clauses as written, and then those that encode the constraints. Its variables go up to the
  /// highest that occurs.
  Formula formula;
  /// How many variables a model lists: the header's count, unless a higher variable is written.
  /// Those of the encoding come after them.
  Var variables = 0;
  std::vector<std::string> warnings = {};
  Constraints constraints = {};
  uint32_t encoding_clauses = 0;
  /// Under `p inccnf` there is at least one.
  std::vector<InputQuery> queries = {};
  std::optional<Shown> shown = {};
  /// If all this is only the start of a series, up to its first query: the rest.
  std::shared_ptr<QueryFeed> feed = {};

  /// A view of `formula` without the encoding.
  Formula written() const;
};

/// A series that is read as it is answered, since its writer may wait for each answer.
class QueryFeed {
 public:
  virtual ~QueryFeed() = default;

  /// Reads through the next query; nothing at the end of the input. Throws a UserError,
  /// std::bad_alloc or what the `attend` of `open_dimacs_file` throws, and cannot go on after that.
  virtual std::optional<InputQuery> next() = 0;
  /// One of those that have been read.
  virtual Clause clause(uint32_t index) const = 0;
  /// Whether a comment after the first query has added to the projection.
  virtual bool has_late_projection() const = 0;
  virtual std::vector<std::string> take_warnings() = 0;
  /// All clauses that have been read, and the last query. This ends the feed.
  virtual Input take_input() = 0;
};

/// Reads DIMACS CNF, also with XOR lines, and KNF, CNF+ and iCNF. Throws a UserError that names
/// `name`, the line and the cause.
Input read_dimacs(std::unique_ptr<ByteSource> source, const std::string& name,
                  Strictness strictness = Strictness::Usual);

/// The same, but of a series it reads only the first query, and gives a feed.
Input read_first_query(std::unique_ptr<ByteSource> source, const std::string& name,
                       Strictness strictness);

/// Reads the file at `path`, or standard input for "-".
Input read_dimacs_file(const std::string& path, Strictness strictness = Strictness::Usual);

/// The same, but a series in a pipe or the like gives a feed, which calls `attend` as `open_file`
/// does.
Input open_dimacs_file(const std::string& path, Strictness strictness,
                       std::function<void()> attend);

void write_dimacs(std::ostream& out, const Formula& formula);

}  // namespace posse
