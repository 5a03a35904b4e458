#include "check/parts/part_reader.hpp"

#include <fmt/format.h>

#include <cerrno>
#include <cstring>
#include <fstream>

#include "base/crc.hpp"
#include "posse/error.hpp"

namespace posse {

PartReader::PartReader(const Manifest& manifest, uint32_t part, size_t block_bytes,
                       std::function<void()> attend)
    : manifest_(manifest), part_(part), block_bytes_(block_bytes), attend_(std::move(attend)) {
  const std::string head = manifest.head_of(part);
  while (buffer_.size() < head.size() && read_block()) continue;
  if (!buffer_.starts_with(head)) fail("its first line is another's");
  place_ = head.size();
}

bool PartReader::read_block() {
  const size_t size = std::min<uint64_t>(block_bytes_, manifest_.parts[part_].bytes - read_);
  if (size == 0) return false;
  if (attend_) attend_();
  buffer_.erase(0, std::exchange(place_, 0));
  buffer_.resize(buffer_.size() + size);
  char* const block = &buffer_[buffer_.size() - size];
  std::ifstream file(manifest_.path_of(part_), std::ios::binary);
  file.seekg(static_cast<std::streamoff>(read_));
  if (!file.read(block, static_cast<std::streamsize>(size))) {
    const char* const cause = file.eof() ? "it is cut short" : std::strerror(errno);
    throw UserError(
        fmt::format("{}: cannot read part {}: {}", manifest_.path_of(part_), part_, cause));
  }
  crc_ = crc_of({block, size}, crc_);
  read_ += size;
  return true;
}

void PartReader::finish() {
  do place_ = buffer_.size();
  while (read_block());
  if (crc_ == manifest_.parts[part_].crc) return;
  throw UserError(fmt::format("{}: part {} has been changed: its checksum is not the manifest's",
                              manifest_.path_of(part_), part_));
}

void PartReader::fail(std::string_view cause) {
  finish();
  throw UserError(
      fmt::format("{}: part {}, step {}: {}", manifest_.path_of(part_), part_, steps_, cause));
}

std::string_view PartReader::take_list() {
  size_t end = buffer_.find('\0', place_);
  while (end == std::string::npos) {
    const size_t searched = buffer_.size() - place_;
    if (!read_block()) fail("the part ends within this step");
    end = buffer_.find('\0', searched);
  }
  const size_t start = std::exchange(place_, end + 1);
  return std::string_view(buffer_).substr(start, end - start);
}

void PartReader::decode(std::string_view bytes, std::vector<int64_t>& numbers) {
  constexpr unsigned kMostBits = 35;
  numbers.clear();
  for (const char* next = bytes.begin(); next != bytes.end();) {
    uint64_t code = 0;
    for (unsigned shift = 0, byte = 128; byte > 127; shift += 7) {
      if (next == bytes.end() || shift == kMostBits) fail("a number is malformed");
      byte = static_cast<unsigned char>(*next++);
      code |= uint64_t{byte & 127} << shift;
    }
    const auto magnitude = static_cast<int64_t>(code / 2);
    if (magnitude == 0) fail("a number is malformed");
    numbers.push_back(code % 2 == 0 ? magnitude : -magnitude);
  }
}

int64_t PartReader::number(size_t place, int64_t most, const char* what) {
  if (place >= numbers_.size() || numbers_[place] < 1 || numbers_[place] > most)
    fail(fmt::format("expected {} from 1 to {}", what, most));
  return numbers_[place];
}

void PartReader::take_new_clause(PartStep& step, size_t first_literal) {
  step.id = number(0, highest_id_ + 1, "a clause number");
  highest_id_ = std::max(highest_id_, step.id);
  step.clause.clear();
  for (const int64_t literal : std::span(numbers_).subspan(first_literal)) {
    if (std::abs(literal) > INT32_MAX) fail("a literal is too large");
    step.clause.push_back(Lit::from_dimacs(static_cast<int>(literal)));
  }
}

bool PartReader::next(PartStep& step, bool with_hints) {
  while (offset() < manifest_.parts[part_].bytes) {
    ++steps_;
    const std::string_view list = take_list();
    if (list.size() < 2) fail("the step is empty");
    const char kind = list[0];
    decode(list.substr(1), numbers_);
    if ((kind == 'r' || kind == 'e' ? 1 : kind == 'p' ? 2 : SIZE_MAX) < numbers_.size())
      fail("the step has too many numbers");
    using enum PartStep::Kind;
    switch (kind) {
      case 'r':
        if (numbers_[0] <= static_cast<int64_t>(round_)) fail("the rounds are out of order");
        round_ = static_cast<uint64_t>(numbers_[0]);
        continue;
      case 'p':
        step.kind = Premise;
        step.source = static_cast<uint32_t>(number(1, manifest_.clauses, "a premise") - 1);
        take_new_clause(step, 2);
        return true;
      case 'i':
        step.kind = Import;
        step.source = static_cast<uint32_t>(number(1, std::ssize(manifest_.parts), "a part") - 1);
        if (round_ == 0) fail("it imports a clause in round 0, before any can have been exported");
        take_new_clause(step, 2);
        return true;
      case 'a': {
        step.kind = Addition;
        take_new_clause(step, 1);
        const std::string_view hints = take_list();
        decode(with_hints ? hints : std::string_view(), step.ids);
        return true;
      }
      case 'e':
        step.kind = Export;
        step.id = number(0, highest_id_, "a clause number");
        return true;
      case 'd':
        step.kind = Deletion;
        step.ids.swap(numbers_);
        return true;
      default:
        fail("the step is of no known kind");
    }
  }
  return false;
}

}  // namespace posse
