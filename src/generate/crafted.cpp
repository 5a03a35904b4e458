#include "generate/crafted.hpp"

#include <array>
#include <numeric>

#include "cnf/encode.hpp"
#include "generate/size_check.hpp"

namespace posse {
namespace {

double binomial(uint32_t n, uint32_t k) {
  double result = 1;
  for (uint32_t i = 0; i < k && result > 0; ++i) result *= (static_cast<double>(n) - i) / (i + 1);
  return result;
}

/// Forbids each clique of `size` vertices whose edges all have `colour`.
void forbid_cliques(ClauseList& clauses, uint32_t vertices, uint32_t size, bool colour) {
  if (size > vertices) return;
  std::vector<uint32_t> clique(size);
  std::iota(clique.begin(), clique.end(), 0);
  for (;;) {
    for (uint32_t i = 0; i < size; ++i) {
      for (uint32_t j = 0; j < i; ++j)
        clauses.literals.emplace_back(clique[i] * (clique[i] - 1) / 2 + clique[j], !colour);
    }
    clauses.close();
    uint32_t movable = size;
    while (movable > 0 && clique[movable - 1] == vertices - size + movable - 1) --movable;
    if (movable == 0) return;
    std::iota(clique.begin() + movable - 1, clique.end(), clique[movable - 1] + 1);
  }
}

}  // namespace

Formula pigeons(uint32_t count, uint32_t holes) {
  const double pairs = binomial(count, 2) * holes;
  check_size(1.0 * count * holes, count + pairs, 1.0 * count * holes + 2 * pairs);
  ClauseList clauses;
  std::vector<std::vector<Lit>> in_hole(holes);
  for (Var var = 0; var < count * holes; ++var) {
    clauses.literals.emplace_back(var, true);
    in_hole[var % holes].emplace_back(var, true);
    if (var % holes == holes - 1) clauses.close();
  }
  for (const auto& tenants : in_hole) add_at_most_one(clauses, tenants);
  return {count * holes, std::move(clauses)};
}

Formula queens(uint32_t n) {
  check_size(1.0 * n * n, 2.0 * n * n * n, 4.0 * n * n * n);
  const size_t side = n;
  std::vector<std::vector<Lit>> lines(6 * side);  // rows, columns and the two kinds of diagonal
  for (Var var = 0; var < n * n; ++var) {
    const size_t row = var / n;
    const size_t column = var % n;
    for (const size_t line :
         {row, side + column, 2 * side + row + column, 5 * side + row - column}) {
      lines[line].emplace_back(var, true);
    }
  }
  ClauseList clauses;
  for (uint32_t row = 0; row < n; ++row) clauses.add(lines[row]);
  for (const auto& line : lines) add_at_most_one(clauses, line);
  return {n * n, std::move(clauses)};
}

Formula ramsey(uint32_t vertices, uint32_t red, uint32_t blue) {
  const double reds = binomial(vertices, red);
  const double blues = binomial(vertices, blue);
  check_size(binomial(vertices, 2), reds + blues,
             reds * binomial(red, 2) + blues * binomial(blue, 2));
  ClauseList clauses;
  forbid_cliques(clauses, vertices, red, true);
  forbid_cliques(clauses, vertices, blue, false);
  return {vertices * (vertices - 1) / 2, std::move(clauses)};
}

Formula dubois(uint32_t degree) {
  check_size(3.0 * degree, 8.0 * degree, 24.0 * degree);
  // The XORs form a ring. Each shares a variable with either neighbour, and one with its mirror.
  const uint32_t ring = 2 * degree;
  ClauseList clauses;
  for (uint32_t i = 0; i < ring; ++i) {
    add_parity(clauses, std::array{i, (i + 1) % ring, ring + std::min(i, ring - 1 - i)}, i == 0);
  }
  return {3 * degree, std::move(clauses)};
}

Formula no_source(uint32_t n) {
  check_size(1.0 * n * n, 1.0 * n * n * n, 3.0 * n * n * n);
  const auto edge = [n](uint32_t from, uint32_t to) {
    return Lit(from * (n - 1) + to - (to > from ? 1 : 0), true);
  };
  ClauseList clauses;
  for (uint32_t a = 0; a < n; ++a) {
    std::vector<Lit> entering;
    for (uint32_t b = 0; b < n; ++b) {
      if (b == a) continue;
      entering.push_back(edge(b, a));
      if (a < b) clauses.add({~edge(a, b), ~edge(b, a)});
      for (uint32_t c = 0; c < n; ++c) {
        if (c != a && c != b) clauses.add({~edge(a, b), ~edge(b, c), edge(a, c)});
      }
    }
    clauses.add(entering);
  }
  return {n * (n - 1), std::move(clauses)};
}

Formula mutilated_chessboard(uint32_t n) {
  check_size(2.0 * n * n, 7.0 * n * n, 16.0 * n * n);
  const uint32_t last = n * n - 1;
  std::vector<std::vector<Lit>> covering(last + 1);
  Var dominoes = 0;
  const auto place = [&](uint32_t cell, uint32_t other) {
    if (other >= last) return;
    covering[cell].emplace_back(dominoes, true);
    covering[other].emplace_back(dominoes++, true);
  };
  ClauseList clauses;
  for (uint32_t cell = 1; cell < last; ++cell) {
    if (cell % n != n - 1) place(cell, cell + 1);
    place(cell, cell + n);
    clauses.add(covering[cell]);
    add_at_most_one(clauses, covering[cell]);
  }
  return {dominoes, std::move(clauses)};
}

}  // namespace posse
