// posse merge: writes a proof in parts as one LRAT file, round by round. Besides the formula it
// holds a block of each part, and a key for each live clause. It does not check the steps.
#include <fmt/format.h>

#include <deque>
#include <queue>

#include "check/parts/part_reader.hpp"
#include "cli/commands.hpp"
#include "proof/lrat/writer.hpp"

namespace posse {
namespace {

class PartsMerge {
 public:
  PartsMerge(const Formula& input, const Manifest& manifest, bool text, OutputFile& file)
      : manifest_(manifest),
        premises_(normalized(input)),
        writer_(input, static_cast<uint32_t>(manifest.parts.size()), text),
        file_(file) {
    constexpr size_t kAllBlocks = size_t{64} << 20;
    const size_t block =
        std::clamp<size_t>(kAllBlocks / (manifest.parts.size() + 1), 4096, 1 << 18);
    for (uint32_t part = 0; part < manifest.parts.size(); ++part) {
      Source& source = sources_.emplace_back(Source{{manifest, part, block}});
      if (source.reader.next(source.step)) due_.emplace(source.reader.round(), part);
    }
  }

  void run() {
    while (!refuted_ && !due_.empty()) {
      const auto [round, part] = due_.top();
      due_.pop();
      for (; !exports_.empty() && exports_.front().first + 1 < round; exports_.pop_front())
        writer_.release(std::array{exports_.front().second});
      if (take_round(sources_[part])) due_.emplace(sources_[part].reader.round(), part);
    }
    for (Source& source : sources_) source.reader.finish();
    if (!refuted_)
      throw UserError(manifest_.folder + ": no part of the proof has the empty clause");
    file_.write(writer_.take_output());
  }

 private:
  struct Source {
    PartReader reader;
    /// The one that is due.
    PartStep step = {};
    /// By the part's number; kNoKey where it has no clause.
    std::vector<ClauseKey> keys = {kNoKey};
  };
  using Turn = std::pair<uint64_t, uint32_t>;  // a round and a part

  /// False if the part has no later round.
  bool take_round(Source& source) {
    constexpr size_t kBytesAtOnce = size_t{1} << 18;
    for (const uint64_t round = source.reader.round(); source.reader.round() == round;) {
      take_step(source);
      if (writer_.output_size() >= kBytesAtOnce) file_.write(writer_.take_output());
      if (refuted_ || !source.reader.next(source.step)) return false;
    }
    return true;
  }

  void take_step(Source& source) {
    const PartStep& step = source.step;
    using enum PartStep::Kind;
    switch (step.kind) {
      case Premise:
        if (step.source >= premises_.size()) source.reader.fail("the formula has no such premise");
        return enter(source, hold(source, key_of(premises_[step.source])));
      case Import:
        return enter(source, hold(source, key_of(step.clause)));
      case Addition:
        return add(source);
      case Export:
        exports_.emplace_back(source.reader.round(), hold(source, key_at(source, step.id)));
        return;
      case Deletion:
        needed_.released.clear();
        for (const int64_t id : step.ids) {
          if (!has(source, id)) continue;  // as the checker does
          needed_.released.push_back(key_at(source, id));
          source.keys[static_cast<size_t>(id)] = kNoKey;
        }
        writer_.release(needed_.released);
    }
  }

  void add(Source& source) {
    const PartStep& step = source.step;
    needed_.clause = step.clause;
    needed_.holders = 1;
    needed_.hints.clear();
    for (const int64_t id : step.ids) {
      if (id < 0 && step.ids[0] > 0) source.reader.fail("a hint comes before the first partner");
      if (id < 0) needed_.hints.push_back(NeededStep::kPartner);
      needed_.hints.push_back(key_at(source, std::abs(id)));
    }
    writer_.add(needed_);
    enter(source, key_of(step.clause));
    refuted_ = step.clause.empty();
  }

  ClauseKey hold(Source& source, ClauseKey key) {
    if (!writer_.hold(key)) source.reader.fail("no part has exported this clause");
    return key;
  }

  static void enter(Source& source, ClauseKey key) {
    if (source.step.id == std::ssize(source.keys)) source.keys.emplace_back();
    source.keys[static_cast<size_t>(source.step.id)] = key;
  }

  static bool has(const Source& source, int64_t id) {
    const auto place = static_cast<size_t>(id);
    return place < source.keys.size() && source.keys[place] != kNoKey;
  }

  static ClauseKey key_at(Source& source, int64_t id) {
    if (!has(source, id))
      source.reader.fail(fmt::format("clause {} was deleted or never added", id));
    return source.keys[static_cast<size_t>(id)];
  }

  const Manifest& manifest_;
  Formula premises_;
  LratWriter writer_;
  OutputFile& file_;
  std::deque<Source> sources_;
  std::priority_queue<Turn, std::vector<Turn>, std::greater<>> due_;
  /// With their rounds. They are held until the next round has ended.
  std::deque<std::pair<uint64_t, ClauseKey>> exports_;
  NeededStep needed_;
  bool refuted_ = false;
};

}  // namespace

int execute(const MergeCommand& command, NamedPipes& pipes) {
  check_outputs({{OutputKind::Proof, command.output_path}}, {command.input.path});
  const Input input = read_without_queries(command.input);
  const Manifest manifest = Manifest::open(command.folder, input.formula);
  const auto file = open_output(command.output_path, pipes, [] { return false; });
  PartsMerge(input.formula, manifest, command.text, *file).run();
  file->commit();
  return 0;
}

}  // namespace posse
