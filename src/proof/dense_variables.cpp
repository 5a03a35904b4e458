#include "proof/dense_variables.hpp"

#include <array>

#include "proof/drat.hpp"

namespace posse {

Lit DenseVariables::operator()(Lit lit) {
  if (lit.var() < input_variables_) return lit;
  const Var offset = lit.var() - input_variables_;
  const auto ranks = static_cast<uint32_t>(numbers_.size());
  std::vector<Var>& numbers = numbers_[offset % ranks];
  const size_t place = offset / ranks;
  if (place >= numbers.size()) numbers.resize(place + 1, kUnseen);
  if (numbers[place] == kUnseen) numbers[place] = next_++;
  return {numbers[place], lit.positive()};
}

std::string_view DenseVariables::operator()(std::string_view steps) {
  // A single rank leaves no gaps.
  if (numbers_.size() == 1) return steps;
  steps_.clear();
  const uint64_t first_new_code = 2 * uint64_t{input_variables_} + 2;
  // Most literals are the input's, so the bytes between two others are copied in one go.
  size_t copied = 0;
  for (size_t next = 0; next < steps.size();) {
    ++next;  // the kind of step
    for (uint32_t code = 1; code != 0;) {
      const size_t start = next;
      code = 0;
      for (unsigned shift = 0, byte = 128; byte > 127; shift += 7) {
        byte = static_cast<unsigned char>(steps[next++]);
        code |= (byte & 127) << shift;
      }
      if (code < first_new_code) continue;
      std::array<char, kLongestCode> bytes{};
      steps_ += steps.substr(copied, start - copied);
      steps_.append(bytes.data(),
                    encode_literal((*this)(Lit::from_index((code - 2) ^ 1)), bytes.data()));
      copied = next;
    }
  }
  if (copied == 0) return steps;
  return steps_ += steps.substr(copied);
}

}  // namespace posse
