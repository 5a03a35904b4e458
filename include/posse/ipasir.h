/* Posse behind IPASIR, the incremental interface of the SAT Race 2015. Link with -lposse-ipasir, or
 * with -lposse-ipasir-mpi to use all ranks under a launcher. Literals are as in DIMACS. */
#ifndef POSSE_IPASIR_H
#define POSSE_IPASIR_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

const char* ipasir_signature(void);
void* ipasir_init(void);
void ipasir_release(void* solver);

/* Adds a literal to the clause under way; 0 ends it. */
void ipasir_add(void* solver, int32_t literal);
/* Holds for the next call of ipasir_solve. */
void ipasir_assume(void* solver, int32_t literal);
/* 10 for satisfiable, 20 for unsatisfiable, and 0 only if `terminate` has stopped it. */
int ipasir_solve(void* solver);

/* After 10: `literal` if it is true, and its negation if not. */
int32_t ipasir_val(void* solver, int32_t literal);
/* After 20: 1 if this assumption is among those that cannot hold together, and else 0. */
int ipasir_failed(void* solver, int32_t literal);

/* Both callbacks run on the thread that called ipasir_solve. A null one turns them off. */

/* The search stops if `terminate` gives anything but 0. */
void ipasir_set_terminate(void* solver, void* data, int (*terminate)(void* data));
/* `learn` gets learned clauses of up to `longest` literals. Each ends in 0. */
void ipasir_set_learn(void* solver, void* data, int longest,
                      void (*learn)(void* data, int32_t* clause));

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
