/* A program that is a hard host for an IPASIR solver, in the way that its first argument names. */
#include <posse/ipasir.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { kExitCode = 7 };

static const char* manner;
static void* solver;
static char* volatile hoard;

static int is(const char* name) { return strcmp(manner, name) == 0; }

static void add_clause(int first, int second, int third) {
  ipasir_add(solver, first);
  ipasir_add(solver, second);
  ipasir_add(solver, third);
  ipasir_add(solver, 0);
}

static int draw_literal(int variables) {
  static uint64_t state = 1;
  state = state * 6364136223846793005U + 1442695040888963407U;
  const int var = 1 + (int)((state >> 33) % (uint64_t)variables);
  return (state >> 32 & 1) != 0 ? var : -var;
}

static void add_random_clauses(int variables, int clauses) {
  for (int i = 0; i < clauses; ++i) {
    const int first = draw_literal(variables);
    const int second = draw_literal(variables);
    add_clause(first, second, draw_literal(variables));
  }
}

static void hold(int mebibytes) {
  const size_t bytes = (size_t)mebibytes << 20;
  hoard = malloc(bytes);
  for (size_t i = 0; i < bytes; i += 4096) hoard[i] = 1;
}

static void say_goodbye(void) {
  ipasir_release(solver);
  printf("goodbye\n");
}

static void exit_on_signal(int number) {
  (void)number;
  exit(kExitCode); /* NOLINT(bugprone-signal-handler): solver front ends do this */
}

static void* exit_on_thread(void* unused) {
  (void)unused;
  exit(kExitCode);
}

/* By then the other ranks are searching. */
static int exit_later(void* calls) {
  pthread_t thread;
  if (++*(int*)calls != 100) return 0;
  if (is("exit-in-signal")) raise(SIGALRM);
  if (is("exit-in-thread")) return pthread_create(&thread, NULL, exit_on_thread, NULL);
  exit(kExitCode);
}

static void fork_children(void) {
  for (int releases = 0; releases < 2; ++releases) {
    fflush(stdout);
    if (fork() == 0) {
      if (releases) ipasir_release(solver);
      exit(ipasir_solve(ipasir_init()));
    }
    int state = 0;
    wait(&state);
    printf("child %d\n", WIFEXITED(state) ? WEXITSTATUS(state) : -1);
  }
}

/* MANNER VARIABLES CLAUSES MEBIBYTES */
int main(int count, char** words) {
  if (count != 5) return 1;
  manner = words[1];
  if (is("signature")) return puts(ipasir_signature()) < 0;
  int calls = 0;
  if (strncmp(manner, "exit", 4) == 0) atexit(say_goodbye);
  if (is("hold-first")) hold(atoi(words[4]));
  solver = ipasir_init();
  add_random_clauses(atoi(words[2]), atoi(words[3]));
  if (is("hold-later")) hold(atoi(words[4]));
  /* A small core that has no model. */
  if (is("core")) add_random_clauses(20, 200);
  if (is("fork")) fork_children();
  if (strncmp(manner, "exit", 4) == 0) {
    signal(SIGALRM, exit_on_signal);
    ipasir_set_terminate(solver, &calls, exit_later);
  }
  printf("%d\n", ipasir_solve(solver));
  return 0;
}
