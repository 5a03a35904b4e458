#pragma once

#include <stdexcept>

namespace posse {

/// A fault in what the user gave us. The message is printed as it is.
class UserError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace posse
