#include "proof/lrat/part_writer.hpp"

#include <filesystem>

#include "base/crc.hpp"
#include "proof/drat.hpp"

namespace posse {
namespace {

/// The holders of a premise, which is never deleted: the log does not say when it was used last.
constexpr uint32_t kHeldForGood = UINT32_MAX;

constexpr char kRoundStep = 'r';
constexpr char kPremiseStep = 'p';
constexpr char kImportStep = 'i';
constexpr char kExportStep = 'e';

/// Hosts need not have a common file system, so each makes the folder. A failure shows at the file.
std::string path_in_its_folder(const PartPlace& place) {
  std::error_code ignored;
  std::filesystem::create_directory(place.folder, ignored);
  return place.path();
}

}  // namespace

PartWriter::PartWriter(const Formula& premises, PartPlace place)
    : premises_(premises),
      place_(std::move(place)),
      file_(path_in_its_folder(place_)),
      output_(place_.head()),
      written_(output_.size()) {
  flush();
}

void PartWriter::write(const ProofSegment& segment) {
  assert(segment.round >= round_);
  if (std::exchange(round_, segment.round) < segment.round)
    put_list(kRoundStep, std::array{static_cast<int64_t>(round_)});
  for (std::string_view steps = segment.steps; !steps.empty();) {
    step_.take_from(steps);
    write_step();
    if (!freed_.empty()) put_list(kDeleteStep, freed_);
    freed_.clear();
  }
  constexpr size_t kBytesAtOnce = size_t{1} << 18;
  if (written_ >= kBytesAtOnce) flush();
}

void PartWriter::write_step() {
  const std::span<const ClauseKey> keys = step_.hints;
  for (const ClauseKey key : keys.first(std::min(kKeysAhead, keys.size()))) clauses_.prefetch(key);
  hints_.clear();
  for (size_t i = 0; i < keys.size(); ++i) {
    if (i + kKeysAhead < keys.size()) clauses_.prefetch(keys[i + kKeysAhead]);
    hints_.push_back(keys[i] == NeededStep::kPartner ? -int64_t{id_of(keys[++i])} : id_of(keys[i]));
  }
  if (step_.kind == NeededStep::Kind::Lent) {
    put_list(kExportStep, hints_);
    return release(keys[0], step_.holders);
  }
  const bool is_import = step_.kind == NeededStep::Kind::Imported;
  numbers_.assign(1, enter(key_of(step_.clause), step_.holders));
  if (is_import) numbers_.push_back(int64_t{step_.origin} + 1);
  for (const Lit lit : step_.clause) numbers_.push_back(lit.dimacs());
  put_list(is_import ? kImportStep : kAddStep, numbers_);
  if (is_import) return;
  put_list(0, hints_);
  if (step_.clause.empty()) return;
  for (const ClauseKey key : step_.released) release(key, 1);
}

uint32_t PartWriter::id_of(ClauseKey key) {
  const Live* entry = clauses_.find(key);
  return entry != nullptr ? entry->id : load_premise(key);
}

uint32_t PartWriter::load_premise(ClauseKey key) {
  if (!premise_numbers_) {
    KeyTable<uint32_t>& numbers = premise_numbers_.emplace();
    for (uint32_t i = premises_.size(); i > 0; --i) numbers[key_of(premises_[i - 1])] = i;
  }
  const uint32_t* number = premise_numbers_->find(key);
  if (number == nullptr) throw UserError("internal error: a part uses a clause that it lacks");
  const uint32_t id = enter(key, kHeldForGood);
  put_list(kPremiseStep, std::array<int64_t, 2>{id, *number});
  return id;
}

uint32_t PartWriter::enter(ClauseKey key, uint32_t holders) {
  if (free_ids_.empty()) free_ids_.push_back(++highest_id_);
  const uint32_t id = free_ids_.back();
  free_ids_.pop_back();
  clauses_[key] = {id, holders};
  return id;
}

void PartWriter::release(ClauseKey key, uint32_t holders) {
  Live& entry = clauses_[key];
  assert(entry.holders >= holders);
  if (entry.holders == kHeldForGood || (entry.holders -= holders) > 0) return;
  freed_.push_back(entry.id);
  free_ids_.push_back(entry.id);
  clauses_.erase(key);
}

void PartWriter::put_list(char kind, std::span<const int64_t> numbers) {
  constexpr size_t kMostBytes = 10;
  const size_t size = written_ + 2 + kMostBytes * numbers.size();
  if (size > output_.size()) output_.resize(2 * size);
  char* out = &output_[written_];
  if (kind != 0) *out++ = kind;
  for (const int64_t number : numbers) out = encode_number(number, out);
  *out++ = 0;
  written_ = static_cast<size_t>(out - output_.data());
}

void PartWriter::flush() {
  crc_ = crc_of({output_.data(), written_}, crc_);
  bytes_ += written_;
  file_.write({output_.data(), std::exchange(written_, 0)});
}

std::string PartWriter::commit() {
  flush();
  file_.commit();
  return place_.manifest_lines(bytes_, crc_);
}

}  // namespace posse
