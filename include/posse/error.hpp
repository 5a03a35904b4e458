#pragma once

#include <stdexcept>

#define POSSE_API __attribute__((visibility("default")))

namespace posse {

/// A fault in what the user gave: a file, an option or a clause. The message names the cause.
class POSSE_API UserError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace posse
