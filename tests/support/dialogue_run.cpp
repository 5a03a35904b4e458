#include "support/dialogue_run.hpp"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>

#include "support/reading.hpp"
#include "support/threads.hpp"

namespace posse::testing {
namespace {

class Listener final : public Client {
 public:
  std::vector<Reply> replies;
  uint32_t interrupt_every = 0;

 private:
  std::optional<std::string> interruption() override {
    if (interrupt_every == 0 || ++asked_ % interrupt_every != 0) return std::nullopt;
    return "interrupted";
  }
  void on_progress(const Progress& /*progress*/) override {}
  void on_warning(const std::string& /*warning*/) override {}
  std::optional<std::string> abandonment() override { return std::nullopt; }
  void on_file_fault(const std::string& /*path*/, const UserError& error) override { throw error; }
  void on_verdict(const Verdict& verdict) override { replies.push_back({verdict}); }
  void on_answer(const Verdict& verdict, Var /*variables*/) override { on_verdict(verdict); }
  void on_listing(const Columns& columns) override {
    if (columns.constants > 0) throw std::logic_error("a short list has constant columns");
    listed_ = columns.stored;
    for (const Var var : listed_) replies.back().shown |= 1U << var;
  }
  bool on_models(const PackedModels& models) override {
    for (size_t i = 0; i < models.size(); ++i) {
      uint32_t& mask = replies.back().models.emplace_back();
      for (Var column = 0; column < listed_.size(); ++column)
        mask |= uint32_t{value_in(models[i], column)} << listed_[column];
    }
    return true;
  }
  void on_list_cut(const std::string& /*reason*/) override { replies.back().is_marked = true; }

  uint32_t asked_ = 0;
  std::vector<Var> listed_;
};

/// For the files of one dialogue.
class DialogueFolder {
 public:
  DialogueFolder() { std::filesystem::create_directory(path_); }
  DialogueFolder(const DialogueFolder&) = delete;
  DialogueFolder& operator=(const DialogueFolder&) = delete;
  ~DialogueFolder() { std::filesystem::remove_all(path_); }

  std::string operator/(const char* name) const { return path_ / name; }

 private:
  std::filesystem::path path_ = ::testing::TempDir() + "posse-dialogue-" + std::to_string(getpid());
};

std::optional<std::string> content_of(const std::string& path) {
  std::ifstream file(path);
  if (!file) return std::nullopt;
  return std::string(std::istreambuf_iterator<char>(file), {});
}

/// Ends epochs after random numbers of rounds, mostly with another formula and other ranks.
EpochPolicy random_boundaries(uint32_t most, uint32_t ranks, uint64_t seed) {
  return
      [=, random = Random(seed), left = most](
          const EpochStart& epoch, const Progress& progress) mutable -> std::optional<EpochChange> {
        if (epoch.reason == EpochStart::Reason::First && progress.rounds == 1) left = most;
        const bool is_ripe = progress.cdcl || (progress.cover > 0 && random.chance(0.1));
        if (left == 0 || !random.chance(is_ripe ? 0.6 : 0.003)) return std::nullopt;
        --left;
        EpochChange change{.simplifies = random.chance(0.9)};
        if (ranks > 1 && random.chance(0.8))
          change.ranks = 1 + (epoch.ranks + random.below(ranks - 1)) % ranks;
        return change;
      };
}

void run_once(const Dialogue& dialogue, Request request, uint32_t attempt, Transcript& transcript) {
  const uint32_t ranks = 1 + (dialogue.ranks - 1 + attempt) % 4;
  if (dialogue.boundaries > 0)
    request.epoch_policy =
        random_boundaries(dialogue.boundaries, ranks, request.settings.seed + attempt);
  Listener listener;
  listener.interrupt_every = dialogue.interrupt_every << attempt;
  on_ranks(ranks, [&](World& world) {
    Listener deaf;
    const bool first = world.transport().rank() == 0;
    Driver driver(world, first ? listener : deaf, 0);
    const auto read = [&] { return input_of(dialogue.text()); };
    if (first) driver.load(request, read, Driver::Reading::OnThisThread);
    const RunResult& result = driver.solve();
    if (!first) return;
    if (result.verdict.failed) throw std::logic_error(result.verdict.reason);
    transcript.result = result;
    if (driver.script() != nullptr) transcript.script = *driver.script();
    for (const Driver::EpochEntry& entry : driver.epochs())
      transcript.epochs.push_back(entry.start);
  });
  transcript.replies = std::move(listener.replies);
}

}  // namespace

Transcript run_dialogue(const Dialogue& dialogue) {
  const DialogueFolder folder;
  Request request = dialogue.request;
  request.settings.scratch_dir = folder / "";
  if (!dialogue.phases.empty()) {
    request.phases_path = folder / "phases";
    std::ofstream(request.phases_path) << fmt::format("v {} 0\n", fmt::join(dialogue.phases, " "));
  }
  if (dialogue.proves) request.proof_path = folder / "proof";
  if (dialogue.resumes) request.checkpoint_path = folder / "state";
  Transcript transcript;
  for (uint32_t attempt = 0;; ++attempt) {
    run_once(dialogue, request, attempt, transcript);
    if (!dialogue.resumes || transcript.result.verdict.reason != "interrupted") break;
    transcript.resumed_with_added_variables |=
        content_of(request.checkpoint_path).value().find("\nvariable") != std::string::npos;
  }
  transcript.proof = content_of(folder / "proof");
  return transcript;
}

}  // namespace posse::testing
