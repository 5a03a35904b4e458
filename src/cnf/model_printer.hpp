// Writes many models as `v` lines. The text of each four variables is prepared in all sixteen
// forms, since on many ranks rank 0 must keep up with all of them.
#pragma once

#include <array>
#include <functional>
#include <string_view>

#include "cnf/packed_models.hpp"

namespace posse {

class ModelPrinter {
 public:
  /// The variables that a model gives, ascending.
  explicit ModelPrinter(std::vector<Var> shown);

  /// The text goes to `sink` in pieces, each of whole models.
  void print(const PackedModels& models, const std::function<void(std::string_view)>& sink);

 private:
  /// Copied whole, and then cut to its length.
  struct Text {
    std::array<char, 47> letters{};
    uint8_t length = 0;
  };

  /// Copies the shown variables' values of `model` to the lowest bits of `gathered_`.
  PackedModel gather(PackedModel model);

  std::vector<Var> shown_;
  /// Whether those are the first variables, so that a model needs no gathering.
  bool is_prefix_;
  /// How many variables a Text has. For long lists the table would be too large with four.
  size_t group_;
  std::vector<uint64_t> gathered_;
  std::vector<Text> texts_;
  std::vector<char> buffer_;
};

}  // namespace posse
