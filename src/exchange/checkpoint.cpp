#include "exchange/checkpoint.hpp"

#include <fmt/format.h>
#include <zlib.h>

#include <algorithm>

#include "cnf/text_scanner.hpp"
#include "exchange/cube_tree.hpp"
#include "exchange/snapshot_lines.hpp"
#include "posse/error.hpp"

namespace posse {
namespace {

constexpr int kVersion = 2;
constexpr std::string_view kHexDigits = "0123456789abcdef";

std::string stamp_line(const FormulaStamp& stamp) {
  return fmt::format("formula {:016x} {} {}", stamp.hash, stamp.variables, stamp.clauses);
}

class Parser {
 public:
  Parser(const FormulaStamp& stamp, int version) : stamp_(stamp), version_(version) {
    checkpoint_.open.clear();
  }

  /// Takes the lines after the first two, each with its end.
  Checkpoint parse(std::string_view lines) {
    for (size_t number = 3; !lines.empty(); ++number) {
      const size_t end = lines.find('\n');
      CheckpointLine line(lines.substr(0, end), number);
      if (!take_shared(line) && (version_ == 1 || !take_whole(line)))
        line.fail("an unknown record");
      line.end();
      lines.remove_prefix(end + 1);
    }
    if (const auto flaw = checkpoint_.search ? flaw_of_search() : std::nullopt)
      throw UserError("the checkpoint is damaged: in its search, " + *flaw);
    return std::move(checkpoint_);
  }

 private:
  /// The lines of format 1.
  bool take_shared(CheckpointLine& line) {
    if (line.key() == "clause")
      checkpoint_.clauses.add(line.literals(stamp_.variables));
    else if (line.key() == "open")
      add_open(line);
    else if (line.key() == "elite")
      add_elite(line);
    else
      return false;
    return true;
  }

  /// Those that format 2 adds.
  bool take_whole(CheckpointLine& line) {
    const std::optional<ProofMark>& proof = checkpoint_.proof;
    if (checkpoint_.search) {
      return take_snapshot_line(
          line, *checkpoint_.search,
          proof ? std::optional(stamp_.variables + proof->variables) : std::nullopt);
    }
    if (line.key() == "search")
      checkpoint_.search.emplace().user_variables = stamp_.variables;
    else if (line.key() == "proof" && !proof)
      add_proof(line);
    else
      return false;
    return true;
  }

  void add_open(CheckpointLine& line) {
    Cube cube = line.literals(stamp_.variables);
    if (cube.size() > Checkpoint::kLongestCube || !tree_.add(cube))
      line.fail("the subtree does not fit the tree");
    checkpoint_.open.push_back(std::move(cube));
  }

  void add_elite(CheckpointLine& line) {
    const auto falsified = line.number<uint32_t>();
    const std::string_view digits = line.word();
    if (falsified > stamp_.clauses || digits.size() != (size_t{stamp_.variables} + 3) / 4 ||
        digits.find_first_not_of(kHexDigits) != std::string_view::npos ||
        checkpoint_.elites.size() == kMostElites) {
      line.fail("the assignment does not fit the formula");
    }
    Assignment values(stamp_.variables);
    for (Var var = 0; var < values.size(); ++var)
      values[var] = kHexDigits.find(digits[var / 4]) >> (var % 4) & 1;
    const EngineId origin{EngineId::kEarlierRun, static_cast<uint32_t>(checkpoint_.elites.size())};
    checkpoint_.elites.push_back(Elite::pack(origin, falsified, values));
  }

  void add_proof(CheckpointLine& line) {
    ProofMark& mark = checkpoint_.proof.emplace();
    mark.bytes = line.number<uint64_t>(INT64_MAX);
    mark.crc = line.number<uint32_t>();
    // Each variable takes a byte at least, which bounds the tables that are sized by their number.
    mark.variables =
        line.number(static_cast<Var>(std::min<uint64_t>(mark.bytes, INT32_MAX - stamp_.variables)));
  }

  std::optional<std::string> flaw_of_search() const {
    std::vector<Var> names = checkpoint_.search->added;
    std::ranges::sort(names);
    if (checkpoint_.proof && std::ranges::adjacent_find(names) != names.end())
      return "two added variables have one number";
    return checkpoint_.search->flaw();
  }

  const FormulaStamp& stamp_;
  int version_;
  Checkpoint checkpoint_;
  CubeTree tree_;
};

}  // namespace

uint32_t crc_of(std::string_view bytes, uint32_t before) {
  // zlib takes a null pointer as a request for its initial value.
  if (bytes.empty()) return before;
  return static_cast<uint32_t>(
      crc32_z(before, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()));
}

std::string summary_of(const Checkpoint& checkpoint) {
  std::string text =
      checkpoint.is_refuted()
          ? "the finished refutation"
          : fmt::format("{} clauses, {} assignments, {} open subtrees", checkpoint.clauses.size(),
                        checkpoint.elites.size(), checkpoint.open.size());
  if (const auto& search = checkpoint.search) {
    text += fmt::format(", CDCL with {} variables and {} learned clauses", search->active.size(),
                        search->learned.size());
  }
  if (checkpoint.proof) text += fmt::format(", {} bytes of proof", checkpoint.proof->bytes);
  return text;
}

std::string checksum_line(std::string_view body) {
  return fmt::format("crc32 {:08x}\n", crc_of(body));
}

std::string format_checkpoint(const Checkpoint& checkpoint, const FormulaStamp& stamp) {
  std::string text = fmt::format("{}{}\n{}\n", kCheckpointMagic, kVersion, stamp_line(stamp));
  if (const auto& proof = checkpoint.proof)
    text += fmt::format("proof {} {} {}\n", proof->bytes, proof->crc, proof->variables);
  for (const Clause clause : checkpoint.clauses) append_literals(text += "clause", clause);
  for (const Cube& cube : checkpoint.open) append_literals(text += "open", cube);
  for (const Elite& elite : checkpoint.elites) {
    text += fmt::format("elite {} ", elite.falsified);
    for (size_t var = 0; var < elite.variables; var += 4)
      text += kHexDigits[elite.bits[var / 64] >> (var % 64) & 15];
    text += '\n';
  }
  if (checkpoint.search)
    append_snapshot(text += "search\n", *checkpoint.search, checkpoint.proof.has_value());
  text += checksum_line(text);
  return text;
}

Checkpoint parse_checkpoint(std::string_view text, const FormulaStamp& stamp) {
  if (!text.starts_with(kCheckpointMagic)) throw UserError("this is not a Posse checkpoint");
  const std::string_view first = text.substr(0, text.find('\n'));
  if (first.ends_with('\r'))
    throw UserError("the checkpoint is damaged: its line ends were converted");
  const std::string_view version = first.substr(kCheckpointMagic.size());
  if (version != "1" && version != "2") {
    throw UserError(
        fmt::format("the checkpoint has format {}, and this version of Posse reads 1 to {}",
                    in_quotes(version.substr(0, 20)), kVersion));
  }
  const size_t size = text.size() - checksum_line("").size();
  if (size <= first.size() || text[size - 1] != '\n' ||
      text.substr(size) != checksum_line(text.substr(0, size))) {
    throw UserError("the checkpoint is damaged or cut short: its checksum does not match");
  }
  const std::string_view body = text.substr(0, size).substr(first.size() + 1);
  const std::string second = stamp_line(stamp) + '\n';
  if (!body.starts_with(second)) throw UserError("the checkpoint is of another formula");
  return Parser(stamp, version[0] - '0').parse(body.substr(second.size()));
}

}  // namespace posse
