/* A C program on the IPASIR interface. It prints a line for each broken promise, and then "done".
 */
#include <posse/ipasir.h>
#include <stdio.h>
#include <string.h>

enum { kHoles = 8, kSwitch = 1000 };

static void expect(int holds, const char* promise) {
  if (!holds) printf("broken: %s\n", promise);
}

/* One pigeon too many, while the switch is on. */
static void add_pigeons(void* solver) {
  for (int pigeon = 0; pigeon <= kHoles; ++pigeon) {
    for (int hole = 1; hole <= kHoles; ++hole) ipasir_add(solver, pigeon * kHoles + hole);
    ipasir_add(solver, -kSwitch);
    ipasir_add(solver, 0);
    for (int earlier = 0; earlier < pigeon * kHoles; ++earlier) {
      ipasir_add(solver, -(earlier + 1));
      ipasir_add(solver, -(pigeon * kHoles + earlier % kHoles + 1));
      ipasir_add(solver, 0);
    }
  }
}

static int stop(void* data) { return ++*(int*)data; }

static void count(void* data, int32_t* clause) {
  int length = 0;
  while (clause[length] != 0) ++length;
  expect(length <= 30, "learned clauses are short enough");
  ++*(int*)data;
}

int main(void) {
  expect(strncmp(ipasir_signature(), "posse", 5) == 0, "it has a signature");
  for (int turn = 0; turn < 2; ++turn) {
    void* solver = ipasir_init();
    void* second = ipasir_init();
    int calls = 0;
    int learned = 0;
    add_pigeons(solver);
    ipasir_set_terminate(solver, &calls, stop);
    ipasir_assume(solver, kSwitch);
    expect(ipasir_solve(solver) == 0 && calls > 0, "it can be stopped");
    ipasir_set_terminate(solver, NULL, NULL);
    expect(ipasir_solve(solver) == 10, "an assumption holds for one call");
    expect(ipasir_val(solver, kSwitch) == -kSwitch && ipasir_val(solver, -kSwitch) == -kSwitch,
           "a value is the true literal");

    ipasir_set_learn(solver, &learned, 30, count);
    ipasir_assume(solver, kSwitch);
    expect(ipasir_solve(solver) == 20, "the pigeons do not fit");
    expect(ipasir_failed(solver, kSwitch) && !ipasir_failed(solver, 1), "the switch has failed");
    printf("%s\n", learned > 0 ? "learned" : "silent");

    ipasir_add(second, 0);
    expect(ipasir_solve(second) == 20, "a second solver is its own");
    ipasir_release(second);
    /* The last one is never released. */
    if (turn == 0) ipasir_release(solver);
  }
  printf("done\n");
  return 0;
}
