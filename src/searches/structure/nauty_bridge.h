/* nauty's headers are C that does not compile as C++, and its callbacks carry no user data. */
#pragma once

#include <stddef.h>

/* Vertices below `first_colour` have one colour and the rest another. */
struct PosseGraph {
  int vertices;
  int first_colour;
  size_t* starts;
  int* degrees;
  int* edges;
  size_t edge_count;
};

/* nauty is not re-entrant, so it is busy while another search is under way. */
enum PosseSearchEnd { kNautyBusy, kNautyDone, kNautyOutOfMemory };

/* `on_node` returns 0 to end the search. The callbacks must return, and on the thread that called
   them. */
enum PosseSearchEnd posse_find_automorphisms(
    const struct PosseGraph* input, int (*on_node)(void* data, int level),
    void (*on_generator)(void* data, const int* permutation), void* data);
