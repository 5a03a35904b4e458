// The program's `operator new`, through which an engine or the reader fails with std::bad_alloc
// before it breaks the memory limit. The library does not replace its caller's.

#include <cstdlib>
#include <new>

#include "base/memory.hpp"

void* operator new(size_t bytes) {
  posse::admit_allocation(bytes);
  void* const memory = std::malloc(bytes > 0 ? bytes : 1);
  if (memory == nullptr) throw std::bad_alloc();
  posse::prefer_huge_pages(memory, bytes);
  return memory;
}

void* operator new(size_t bytes, std::align_val_t alignment) {
  posse::admit_allocation(bytes);
  void* memory = nullptr;
  if (posix_memalign(&memory, static_cast<size_t>(alignment), bytes > 0 ? bytes : 1) != 0)
    throw std::bad_alloc();
  posse::prefer_huge_pages(memory, bytes);
  return memory;
}

void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, size_t /*bytes*/) noexcept { std::free(memory); }
void operator delete(void* memory, std::align_val_t /*alignment*/) noexcept { std::free(memory); }
void operator delete(void* memory, size_t /*bytes*/, std::align_val_t /*alignment*/) noexcept {
  std::free(memory);
}
