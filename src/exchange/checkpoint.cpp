#include "exchange/checkpoint.hpp"

#include <fmt/format.h>
#include <zlib.h>

#include <algorithm>

#include "base/text.hpp"
#include "cnf/text_scanner.hpp"
#include "exchange/cube_tree.hpp"
#include "posse/error.hpp"

namespace posse {
namespace {

constexpr std::string_view kVersion = "1";
constexpr std::string_view kHexDigits = "0123456789abcdef";

using Words = std::span<const std::string_view>;

std::string stamp_line(const FormulaStamp& stamp) {
  return fmt::format("formula {:016x} {} {}", stamp.hash, stamp.variables, stamp.clauses);
}

void append_literals(std::string& text, std::string_view key, Clause literals) {
  text += key;
  for (const Lit lit : literals) text.append(" ").append(std::to_string(lit.dimacs()));
  text += " 0\n";
}

class Parser {
 public:
  explicit Parser(const FormulaStamp& stamp) : stamp_(stamp) { checkpoint_.open.clear(); }

  Checkpoint parse(Words lines) {
    for (const std::string_view line : lines) {
      ++line_;
      const std::vector<std::string_view> words = split(line, ' ');
      const Words rest = Words(words).subspan(1);
      if (words[0] == "clause")
        checkpoint_.clauses.add(literals(rest));
      else if (words[0] == "open")
        add_open(literals(rest));
      else if (words[0] == "elite")
        add_elite(rest);
      else
        fail("an unknown record");
    }
    return std::move(checkpoint_);
  }

 private:
  std::vector<Lit> literals(Words words) const {
    if (words.empty() || words.back() != "0") fail("the literals do not end in 0");
    std::vector<Lit> result;
    for (const std::string_view word : words.first(words.size() - 1)) {
      const int64_t number = parse_number<int32_t>(word).value_or(0);
      if (number == 0 || std::abs(number) > stamp_.variables)
        fail("a literal is not of this formula");
      result.push_back(Lit::from_dimacs(static_cast<int>(number)));
    }
    std::vector<Lit> sorted = result;
    std::ranges::sort(sorted);
    if (std::ranges::adjacent_find(sorted, {}, &Lit::var) != sorted.end())
      fail("a variable is repeated");
    return result;
  }

  void add_open(Cube cube) {
    if (cube.size() > Checkpoint::kLongestCube || !tree_.add(cube))
      fail("the subtree does not fit the tree");
    checkpoint_.open.push_back(std::move(cube));
  }

  void add_elite(Words words) {
    const auto falsified = words.size() == 2 ? parse_number<uint32_t>(words[0]) : std::nullopt;
    if (!falsified || *falsified > stamp_.clauses ||
        words[1].size() != (size_t{stamp_.variables} + 3) / 4 ||
        words[1].find_first_not_of(kHexDigits) != std::string_view::npos ||
        checkpoint_.elites.size() == kMostElites) {
      fail("the assignment does not fit the formula");
    }
    Assignment values(stamp_.variables);
    for (Var var = 0; var < values.size(); ++var)
      values[var] = kHexDigits.find(words[1][var / 4]) >> (var % 4) & 1;
    const EngineId origin{EngineId::kEarlierRun, static_cast<uint32_t>(checkpoint_.elites.size())};
    checkpoint_.elites.push_back(Elite::pack(origin, *falsified, values));
  }

  [[noreturn]] void fail(std::string_view cause) const {
    throw UserError(fmt::format("the checkpoint is damaged: line {}: {}", line_, cause));
  }

  const FormulaStamp& stamp_;
  Checkpoint checkpoint_;
  CubeTree tree_;
  size_t line_ = 2;
};

}  // namespace

std::string checksum_line(std::string_view body) {
  return fmt::format("crc32 {:08x}\n",
                     crc32_z(0, reinterpret_cast<const Bytef*>(body.data()), body.size()));
}

std::string format_checkpoint(const Checkpoint& checkpoint, const FormulaStamp& stamp) {
  std::string text = fmt::format("{}{}\n{}\n", kCheckpointMagic, kVersion, stamp_line(stamp));
  for (const Clause clause : checkpoint.clauses) append_literals(text, "clause", clause);
  for (const Cube& cube : checkpoint.open) append_literals(text, "open", cube);
  for (const Elite& elite : checkpoint.elites) {
    text += fmt::format("elite {} ", elite.falsified);
    for (size_t var = 0; var < elite.variables; var += 4)
      text += kHexDigits[elite.bits[var / 64] >> (var % 64) & 15];
    text += '\n';
  }
  return text + checksum_line(text);
}

Checkpoint parse_checkpoint(std::string_view text, const FormulaStamp& stamp) {
  if (!text.starts_with(kCheckpointMagic)) throw UserError("this is not a Posse checkpoint");
  const std::vector<std::string_view> lines = split(text, '\n');
  if (lines[0].ends_with('\r'))
    throw UserError("the checkpoint is damaged: its line ends were converted");
  if (const std::string_view version = lines[0].substr(kCheckpointMagic.size());
      version != kVersion) {
    throw UserError(fmt::format("the checkpoint has format {}, and this version of Posse reads {}",
                                in_quotes(version.substr(0, 20)), kVersion));
  }
  const size_t body = text.size() - checksum_line("").size();
  if (lines.size() < 4 || text[body - 1] != '\n' ||
      text.substr(body) != checksum_line(text.substr(0, body))) {
    throw UserError("the checkpoint is damaged or cut short: its checksum does not match");
  }
  if (lines[1] != stamp_line(stamp)) throw UserError("the checkpoint is of another formula");
  return Parser(stamp).parse(Words(lines).subspan(2, lines.size() - 4));
}

}  // namespace posse
