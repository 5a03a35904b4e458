#pragma once

#include <cstdio>

#include "proof/lemmas.hpp"

namespace posse {

/// A C stream, which is all that CaDiCaL writes proofs to, that leads into a rank's log.
class ProofStream {
 public:
  explicit ProofStream(ProofLog& log);
  ProofStream(const ProofStream&) = delete;
  ProofStream& operator=(const ProofStream&) = delete;
  ~ProofStream() { std::fclose(file_); }

  std::FILE* file() const { return file_; }
  /// Passes on all that was written. Throws std::bad_alloc if a step was lost for lack of memory.
  void flush();
  /// From now on, what is written is dropped.
  void disconnect() { connected_ = false; }

 private:
  static ssize_t write(void* cookie, const char* bytes, size_t size);

  Lemmas lemmas_;
  std::FILE* file_;
  bool connected_ = true;
};

}  // namespace posse
