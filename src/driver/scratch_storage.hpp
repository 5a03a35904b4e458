#pragma once

#include <cassert>

#include "posse/error.hpp"
#include "proof/scratch_file.hpp"
#include "runtime/storage.hpp"

namespace posse {

/// For a run without a checkpoint file. Its checkpoints pass on in memory, and only the steps of a
/// proof need a disk.
class ScratchStorage final : public Storage {
 public:
  explicit ScratchStorage(std::string folder) : folder_(std::move(folder)) {}

  void write_steps([[maybe_unused]] uint64_t offset, std::string_view steps) override {
    if (!file_) file_.emplace(folder_);
    assert(offset == file_->size() || !file_->fault().empty());
    if (!file_->append(steps)) throw UserError(file_->fault());
  }
  std::string read_steps(uint64_t offset, size_t size) override {
    std::string bytes(size, 0);
    if (!file_.value().read(offset, bytes)) throw UserError(file_->fault());
    return bytes;
  }
  std::string steps_name() const override { return "the scratch folder"; }
  void write(const Checkpoint& /*checkpoint*/) override {}

 private:
  std::string folder_;
  std::optional<ScratchFile> file_;
};

}  // namespace posse
