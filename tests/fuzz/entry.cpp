#include <cstdint>

#include "fuzz/properties.hpp"

#ifndef POSSE_PROPERTY
#define POSSE_PROPERTY dimacs_property
#endif

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* bytes, size_t size) {
  posse::testing::POSSE_PROPERTY({reinterpret_cast<const char*>(bytes), size});
  return 0;
}
