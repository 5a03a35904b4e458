#include "searches/structure/nauty_bridge.h"

#include <nauty/nausparse.h>
#include <setjmp.h>
#include <stdatomic.h>
#include <sys/mman.h>

/* Bounds on what nauty allocates for each vertex before its first node, and between two nodes. */
enum { kBytesAtStart = 256, kBytesAtNode = 64 };

static atomic_flag busy = ATOMIC_FLAG_INIT;
static struct {
  int (*on_node)(void*, int);
  void (*on_generator)(void*, const int*);
  void* data;
  int out_of_memory;
} current;
/* Set while nauty's own code runs for Posse on this thread. */
static _Thread_local jmp_buf* way_out;

/* nauty calls this when malloc fails, and its own version exits. This one takes its place in a
   program, but not from within a shared library that keeps its names to itself. */
__attribute__((weak, visibility("default"))) void alloc_error(const char* place) {
  if (way_out != NULL) longjmp(*way_out, 1);
  fprintf(stderr, "nauty is out of memory in %s\n", place);
  exit(2);
}

/* So nauty also gets control only when the system has room for its next step. */
static int has_room(int vertices, size_t bytes_each) {
  const size_t growth_of_heap = (size_t)2 << 20;
  const size_t bytes = (size_t)vertices * bytes_each + growth_of_heap;
  void* const trial = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (trial == MAP_FAILED)
    current.out_of_memory = 1;
  else
    munmap(trial, bytes);
  return !current.out_of_memory;
}

static void visit_node(graph* g, int* lab, int* ptn, int level, int cells, int target, int code,
                       int m, int n) {
  (void)g, (void)lab, (void)ptn, (void)cells, (void)target, (void)code, (void)m;
  /* The search may pause here, and others then run on this thread and take memory. */
  jmp_buf* const own = way_out;
  way_out = NULL;
  const int goes_on = current.on_node(current.data, level);
  way_out = own;
  if (!goes_on || !has_room(n, kBytesAtNode)) nauty_kill_request = 1;
}

static void visit_generator(int count, int* permutation, int* orbits, int orbit_count, int fixed,
                            int n) {
  (void)count, (void)orbits, (void)orbit_count, (void)fixed;
  current.on_generator(current.data, permutation);
  if (!has_room(n, kBytesAtNode)) nauty_kill_request = 1;
}

/* `lab` has room for three numbers for each vertex. */
static void run_nauty(const struct PosseGraph* input, int* lab) {
  int* const ptn = lab + input->vertices;
  for (int i = 0; i < input->vertices; ++i) {
    lab[i] = i;
    ptn[i] = i + 1 != input->first_colour && i + 1 != input->vertices;
  }
  sparsegraph sparse = {.nde = input->edge_count,
                        .v = input->starts,
                        .nv = input->vertices,
                        .d = input->degrees,
                        .e = input->edges};
  DEFAULTOPTIONS_SPARSEGRAPH(options);
  options.defaultptn = FALSE;
  options.tc_level = 0;
  options.usernodeproc = visit_node;
  options.userautomproc = visit_generator;
  statsblk statistics;
  sparsenauty(&sparse, lab, ptn, ptn + input->vertices, &options, &statistics, NULL);
}

static void try_nauty(const struct PosseGraph* input, int* lab) {
  jmp_buf here;
  way_out = &here;
  if (setjmp(here) == 0)
    run_nauty(input, lab);
  else
    current.out_of_memory = 1;
  way_out = NULL;
  nauty_kill_request = 0;
  /* The tables are this thread's, and the next search may be on another. */
  nauty_freedyn();
  nautil_freedyn();
  nausparse_freedyn();
}

enum PosseSearchEnd posse_find_automorphisms(const struct PosseGraph* input,
                                             int (*on_node)(void*, int),
                                             void (*on_generator)(void*, const int*), void* data) {
  if (atomic_flag_test_and_set(&busy)) return kNautyBusy;
  current.on_node = on_node;
  current.on_generator = on_generator;
  current.data = data;
  int* const lab = calloc(3 * (size_t)input->vertices, sizeof(int));
  current.out_of_memory = lab == NULL;
  if (lab != NULL && has_room(input->vertices, kBytesAtStart)) try_nauty(input, lab);
  free(lab);
  const enum PosseSearchEnd end = current.out_of_memory ? kNautyOutOfMemory : kNautyDone;
  atomic_flag_clear(&busy);
  return end;
}
