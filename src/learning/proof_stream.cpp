#include "learning/proof_stream.hpp"

#include <new>

namespace posse {

ProofStream::ProofStream(ProofLog& log)
    : lemmas_(log), file_(fopencookie(this, "w", {nullptr, write, nullptr, nullptr})) {
  if (file_ == nullptr) throw std::bad_alloc();
}

void ProofStream::flush() {
  std::fflush(file_);
  if (!connected_) throw std::bad_alloc();
}

ssize_t ProofStream::write(void* cookie, const char* bytes, size_t size) {
  auto& stream = *static_cast<ProofStream*>(cookie);
  try {
    if (stream.connected_) stream.lemmas_.relay({bytes, size});
  } catch (const std::bad_alloc&) {
    stream.connected_ = false;
  }
  return static_cast<ssize_t>(size);
}

}  // namespace posse
