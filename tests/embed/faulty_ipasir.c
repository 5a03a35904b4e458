/* An IPASIR library that calls every formula satisfiable, with all variables true. Without
 * WITH_VAL it lacks a function. */
#include <stdint.h>

static int nothing;

void* ipasir_init(void) { return &nothing; }
void ipasir_release(void* solver) { (void)solver; }
void ipasir_add(void* solver, int32_t literal) { (void)solver, (void)literal; }
int ipasir_solve(void* solver) { return solver == &nothing ? 10 : 0; }
void ipasir_set_terminate(void* solver, void* data, int (*terminate)(void*)) {
  (void)solver, (void)data, (void)terminate;
}
void ipasir_set_learn(void* solver, void* data, int longest, void (*learn)(void*, int32_t*)) {
  (void)solver, (void)data, (void)longest, (void)learn;
}
#ifdef WITH_VAL
int32_t ipasir_val(void* solver, int32_t literal) { return solver == &nothing ? literal : 0; }
#endif
