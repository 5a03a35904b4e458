#include "base/buffer.hpp"

#include <sys/mman.h>

#include <cstdlib>
#include <cstring>
#include <new>

#include "base/memory.hpp"

namespace posse {
namespace {

constexpr size_t kLargePage = size_t{1} << 21;

/// From half a huge page on, the faster random access is worth the rest of the page.
bool has_own_pages(size_t bytes) { return bytes >= kLargePage / 2; }

void* checked_mapping(void* pages, size_t bytes) {
  if (pages == MAP_FAILED) throw std::bad_alloc();
  madvise(pages, bytes, MADV_HUGEPAGE);
  return pages;
}

void* checked_heap(void* memory) {
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}

}  // namespace

Block::~Block() {
  if (has_own_pages(bytes_))
    munmap(data_, bytes_);
  else
    std::free(data_);
}

void Block::resize(size_t bytes) {
  bytes = has_own_pages(bytes) ? (bytes + kLargePage - 1) / kLargePage * kLargePage
                               : std::max<size_t>(bytes, 1);
  if (bytes == bytes_) return;
  if (bytes > bytes_) admit_allocation(bytes - bytes_);
  if (has_own_pages(bytes) == has_own_pages(bytes_)) {
    data_ = has_own_pages(bytes)
                ? checked_mapping(mremap(data_, bytes_, bytes, MREMAP_MAYMOVE), bytes)
                : checked_heap(std::realloc(data_, bytes));
    bytes_ = bytes;
    return;
  }
  Block other;
  other.data_ = has_own_pages(bytes) ? checked_mapping(mmap(nullptr, bytes, PROT_READ | PROT_WRITE,
                                                            MAP_PRIVATE | MAP_ANONYMOUS, -1, 0),
                                                       bytes)
                                     : checked_heap(std::malloc(bytes));
  other.bytes_ = bytes;
  if (data_ != nullptr) std::memcpy(other.data_, data_, std::min(bytes, bytes_));
  swap(other);
}

}  // namespace posse
