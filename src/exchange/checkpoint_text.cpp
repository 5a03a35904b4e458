#include "exchange/checkpoint_text.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "cnf/text_scanner.hpp"
#include "exchange/cube_tree.hpp"
#include "exchange/snapshot_lines.hpp"
#include "posse/error.hpp"

namespace posse {
namespace {

constexpr int kLatestVersion = 3;
constexpr std::string_view kHexDigits = "0123456789abcdef";

std::string stamp_line(const FormulaStamp& stamp) {
  return fmt::format("formula {:016x} {} {}", stamp.hash, stamp.variables, stamp.clauses);
}

class Parser {
 public:
  Parser(const FormulaStamp& stamp, int version) : stamp_(stamp), version_(version) {
    state_.open.clear();
  }

  /// Takes the lines after the first two, each with its end.
  Checkpoint parse(std::string_view lines) && {
    for (size_t number = 3; !lines.empty(); ++number) {
      const size_t end = lines.find('\n');
      CheckpointLine line(lines.substr(0, end), number);
      if (!take(line)) line.fail("an unknown record");
      line.end();
      lines.remove_prefix(end + 1);
    }
    Checkpoint checkpoint{.state = std::move(state_), .proof = proof_};
    if (search_) checkpoint.state.search = std::move(*search_).finish();
    if (const Var all = variables(); is_simplified_) {
      checkpoint.simplification = {{all, std::move(given_)},
                                   {all, std::move(undone_)},
                                   ConstArray(std::move(added_)),
                                   restricting_};
    }
    check_numbers(checkpoint);
    if (const auto flaw = search_ ? checkpoint.state.search->flaw() : std::nullopt)
      throw UserError("the checkpoint is damaged: in its search, " + *flaw);
    return checkpoint;
  }

 private:
  /// Of the formula that the state is about.
  Var variables() const { return stamp_.variables + static_cast<Var>(added_.size()); }
  /// The most that an assignment can leave false. It may have been scored by the input.
  uint32_t clauses() const { return std::max<uint32_t>(given_.size(), stamp_.clauses); }
  std::optional<Var> proof_variables() const {
    return proof_ ? std::optional(stamp_.variables + proof_->variables) : std::nullopt;
  }

  bool take(CheckpointLine& line) {
    const std::string_view key = line.key();
    if (search_ && search_->take(line, version_)) return true;
    if (version_ >= 3 && !has_state_ && take_simplification(line)) return true;
    if (key == "proof" && version_ >= 2 && !proof_ && !search_ && !is_simplified_) {
      add_proof(line);
      return true;
    }
    has_state_ = true;
    if (key == "clause")
      state_.clauses.add(line.literals(variables()));
    else if (key == "open")
      add_open(line);
    else if (key == "elite")
      add_elite(line);
    else if (key == "search" && version_ >= 2 && !search_)
      search_.emplace(variables(), proof_variables());
    else
      return false;
    return true;
  }

  bool take_simplification(CheckpointLine& line) {
    if (!is_simplified_) return is_simplified_ = line.key() == "simplified";
    if (line.key() == "variable") {
      added_.push_back(take_added(line, proof_variables()));
    } else if (line.key() == "given" && restricting_ == 0) {
      given_.add(line.literals(variables()));
    } else if (line.key() == "cut") {
      given_.add(line.literals(variables()));
      ++restricting_;
    } else if (line.key() == "undo") {
      undone_.add(line.literals(variables()));
      if (undone_[undone_.size() - 1].empty()) line.fail("the clause is empty");
    } else {
      return false;
    }
    return true;
  }

  void add_open(CheckpointLine& line) {
    Cube cube = line.literals(variables());
    if (cube.size() > Checkpoint::kLongestCube || !tree_.add(cube))
      line.fail("the subtree does not fit the tree");
    state_.open.push_back(std::move(cube));
  }

  void add_elite(CheckpointLine& line) {
    const auto falsified = line.number<uint32_t>();
    const std::string_view digits = line.word();
    if (falsified > clauses() || digits.size() != (size_t{variables()} + 3) / 4 ||
        digits.find_first_not_of(kHexDigits) != std::string_view::npos ||
        state_.elites.size() == kMostElites) {
      line.fail("the assignment does not fit the formula");
    }
    Assignment values(variables());
    for (Var var = 0; var < values.size(); ++var)
      values[var] = kHexDigits.find(digits[var / 4]) >> (var % 4) & 1;
    const EngineId origin{EngineId::kEarlierRun, static_cast<uint32_t>(state_.elites.size())};
    state_.elites.push_back(Elite::pack(origin, falsified, values));
  }

  void add_proof(CheckpointLine& line) {
    ProofMark& mark = proof_.emplace();
    mark.bytes = line.number<uint64_t>(INT64_MAX);
    mark.crc = line.number<uint32_t>();
    // Each variable takes a byte at least, which bounds the tables that are sized by their number.
    mark.variables =
        line.number(static_cast<Var>(std::min<uint64_t>(mark.bytes, INT32_MAX - stamp_.variables)));
  }

  /// Those that the added variables have in the proof.
  void check_numbers(const Checkpoint& checkpoint) const {
    std::vector<Var> numbers;
    if (const auto& search = checkpoint.state.search)
      std::ranges::copy(search->added, std::back_inserter(numbers));
    if (const auto& simplification = checkpoint.simplification)
      std::ranges::copy(simplification->added, std::back_inserter(numbers));
    if (!proof_ || numbers.empty()) return;
    std::ranges::sort(numbers);
    if (numbers[0] < stamp_.variables || std::ranges::adjacent_find(numbers) != numbers.end())
      throw UserError("the checkpoint is damaged: an added variable has the number of another");
  }

  const FormulaStamp& stamp_;
  int version_;
  std::optional<ProofMark> proof_;
  bool is_simplified_ = false;
  std::vector<Var> added_;
  ClauseList given_;
  uint32_t restricting_ = 0;
  ClauseList undone_;
  /// From then on the formula is known.
  bool has_state_ = false;
  Handover state_;
  CubeTree tree_;
  std::optional<SnapshotParser> search_;
};

std::string hex_digits(const Elite& elite) {
  std::string digits;
  for (size_t var = 0; var < elite.variables; var += 4)
    digits += kHexDigits[elite.bits[var / 64] >> (var % 64) & 15];
  return digits;
}

}  // namespace

std::string checksum_line(uint32_t crc) { return fmt::format("crc32 {:08x}\n", crc); }

void write_checkpoint(const Checkpoint& checkpoint, const FormulaStamp& stamp,
                      const std::function<void(std::string_view)>& sink) {
  const auto& [state, simplification, proof] = checkpoint;
  const bool needs_latest = simplification || (state.search && state.search->needs_formula);
  LineWriter out(sink);
  out.line(fmt::format("{}{}", kCheckpointMagic, needs_latest ? kLatestVersion : 2));
  out.line(stamp_line(stamp));
  if (proof) out.line("proof", proof->bytes, proof->crc, proof->variables);
  if (simplification) {
    out.line("simplified");
    write_added(out, "variable", simplification->added, proof.has_value());
    const Formula& formula = simplification->formula;
    for (uint32_t i = 0; i < formula.size(); ++i)
      out.line(i < formula.size() - simplification->restricting_clauses ? "given" : "cut",
               formula[i]);
    for (const Clause clause : simplification->removed) out.line("undo", clause);
  }
  for (const Clause clause : state.clauses) out.line("clause", clause);
  for (const Cube& cube : state.open) out.line("open", Clause(cube));
  for (const Elite& elite : state.elites) out.line("elite", elite.falsified, hex_digits(elite));
  if (state.search) {
    out.line("search");
    write_snapshot(out, *state.search, proof.has_value());
  }
  sink(checksum_line(out.flush()));
}

Checkpoint parse_checkpoint(std::string_view text, const FormulaStamp& stamp) {
  if (!text.starts_with(kCheckpointMagic)) throw UserError("this is not a Posse checkpoint");
  const std::string_view first = text.substr(0, text.find('\n'));
  if (first.ends_with('\r'))
    throw UserError("the checkpoint is damaged: its line ends were converted");
  const std::string_view version = first.substr(kCheckpointMagic.size());
  if (version != "1" && version != "2" && version != "3") {
    throw UserError(
        fmt::format("the checkpoint has format {}, and this version of Posse reads 1 to {}",
                    in_quotes(version.substr(0, 20)), kLatestVersion));
  }
  const size_t size = text.size() - checksum_line(0).size();
  if (size <= first.size() || text[size - 1] != '\n' ||
      text.substr(size) != checksum_line(crc_of(text.substr(0, size)))) {
    throw UserError("the checkpoint is damaged or cut short: its checksum does not match");
  }
  const std::string_view body = text.substr(0, size).substr(first.size() + 1);
  const std::string second = stamp_line(stamp) + '\n';
  if (!body.starts_with(second)) throw UserError("the checkpoint is of another formula");
  return Parser(stamp, version[0] - '0').parse(body.substr(second.size()));
}

}  // namespace posse
