/* For LD_PRELOAD. The malloc of nauty's with the number in FAILING_MALLOC fails. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier) */
#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name) */
void* malloc(size_t bytes) {
  static void* (*real)(size_t);
  static int calls;
  Dl_info caller;
  if (real == NULL) real = (void* (*)(size_t))dlsym(RTLD_NEXT, "malloc");
  if (dladdr(__builtin_return_address(0), &caller) && strstr(caller.dli_fname, "libnauty") &&
      ++calls == atoi(getenv("FAILING_MALLOC")))
    return NULL;
  return real(bytes);
}
