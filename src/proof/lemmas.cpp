#include "proof/lemmas.hpp"

#include "base/random.hpp"
#include "proof/drat.hpp"

namespace posse {

void Lemmas::add(Clause clause) {
  step_.clear();
  append_step(step_, kAddStep, clause);
  take(step_);
}

void Lemmas::remove(Clause clause) {
  step_.clear();
  append_step(step_, kDeleteStep, clause);
  take(step_);
}

void Lemmas::relay(std::string_view bytes) {
  // A zero byte occurs nowhere but at the end of a step.
  for (size_t end = bytes.find('\0'); end != std::string_view::npos; end = bytes.find('\0')) {
    const std::string_view ending = bytes.substr(0, end + 1);
    take(step_.empty() ? ending : step_.append(ending));
    step_.clear();
    bytes.remove_prefix(end + 1);
  }
  step_ += bytes;
}

void Lemmas::take(std::string_view step) {
  uint64_t hash = 0;
  size_t literals = 0;
  uint64_t code = 0;
  for (const char c : step.substr(1, step.size() - 2)) {
    const auto byte = static_cast<unsigned char>(c);
    code = code << 8 | byte;
    if (byte > 127) continue;
    hash += scramble(std::exchange(code, 0));
    ++literals;
  }
  if (step[0] == kAddStep) {
    if (literals == 0) return log_.add({});
    if (literals > 1) ++copies_[hash];
    return log_.append(step);
  }
  const auto entry = copies_.find(hash);
  if (entry == copies_.end()) return;
  if (--entry->second == 0) copies_.erase(entry);
  log_.append(step);
}

}  // namespace posse
