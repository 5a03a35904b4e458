#include "engines/structure/nauty_bridge.h"

#include <nauty/nausparse.h>
#include <stdatomic.h>

static atomic_flag busy = ATOMIC_FLAG_INIT;
static struct {
  int (*on_node)(void*, int);
  void (*on_generator)(void*, const int*);
  void* data;
} current;

static void visit_node(graph* g, int* lab, int* ptn, int level, int cells, int target, int code,
                       int m, int n) {
  (void)g, (void)lab, (void)ptn, (void)cells, (void)target, (void)code, (void)m, (void)n;
  if (!current.on_node(current.data, level)) nauty_kill_request = 1;
}

static void visit_generator(int count, int* permutation, int* orbits, int orbit_count, int fixed,
                            int n) {
  (void)count, (void)orbits, (void)orbit_count, (void)fixed, (void)n;
  current.on_generator(current.data, permutation);
}

int posse_find_automorphisms(const struct PosseGraph* input, int (*on_node)(void*, int),
                             void (*on_generator)(void*, const int*), void* data) {
  if (atomic_flag_test_and_set(&busy)) return 0;
  current.on_node = on_node;
  current.on_generator = on_generator;
  current.data = data;
  const size_t n = (size_t)input->vertices;
  int* const lab = calloc(3 * n, sizeof(int));
  if (lab != NULL) {
    int* const ptn = lab + n;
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
    sparsenauty(&sparse, lab, ptn, ptn + n, &options, &statistics, NULL);
    nauty_kill_request = 0;
    free(lab);
    /* The tables are this thread's, and the next search may be on another. */
    nauty_freedyn();
    nautil_freedyn();
    nausparse_freedyn();
  }
  atomic_flag_clear(&busy);
  return 1;
}
