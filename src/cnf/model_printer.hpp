// Writes many models as `v` lines. The text of each four variables is prepared in all sixteen
// forms, since on many ranks rank 0 must keep up with all of them. That table ends after some
// thousand variables, and the text of further ones is made as it is needed.
#pragma once

#include <array>
#include <functional>
#include <string_view>

#include "cnf/columns.hpp"
#include "cnf/packed_models.hpp"

namespace posse {

class ModelPrinter {
 public:
  /// Takes a piece of text, which is whole lines. False ends the printing.
  using Sink = std::function<bool(std::string_view)>;

  explicit ModelPrinter(Columns columns);

  /// The models have a bit for each stored column.
  void print(const PackedModels& models, const Sink& sink);

 private:
  /// Copied whole, and then cut to its length.
  struct Text {
    std::array<char, 47> letters{};
    uint8_t length = 0;
  };

  /// Writes the columns after the table's at `next`. Returns their end, or null if `sink` refuses.
  char* print_rest(PackedModel model, char* next, const Sink& sink);

  Columns columns_;
  /// How many columns the table has, and how long their last line can be.
  size_t tabled_;
  size_t last_line_ = 1;
  std::vector<Text> texts_;
  std::vector<char> buffer_;
};

}  // namespace posse
