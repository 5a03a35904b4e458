#include "session/resident.hpp"

#include <algorithm>
#include <cassert>

namespace posse {

cdcl::Solver& Resident::attach(cdcl::Callbacks& host, const cdcl::Settings& settings) {
  assert(host_ == nullptr);
  if (!solver_) solver_.emplace(settings, static_cast<cdcl::Callbacks&>(*this));
  host_ = &host;
  return *solver_;
}

void Resident::drop() {
  solver_.reset();
  given_ = 0;
}

bool Resident::catch_up(const std::function<bool()>& go_on) {
  constexpr uint32_t kClausesBetweenLooks = 1024;
  if (given_ == clauses_.size()) return true;
  solver_->expect(Clause(clauses_.literals).last(backlog()));
  while (given_ < clauses_.size()) {
    solver_->add(clauses_[given_++]);
    if (given_ % kClausesBetweenLooks == 0 && !go_on()) return false;
  }
  return true;
}

size_t Resident::longest_wanted() const {
  return std::max(host_->longest_wanted(), longest_overheard_);
}

void Resident::learned(Clause clause, uint32_t glue) {
  if (clause.size() <= longest_overheard_) overheard_.add(clause);
  if (clause.size() <= host_->longest_wanted()) host_->learned(clause, glue);
}

Resident& Residents::operator[](size_t index) {
  while (all_.size() <= index) all_.emplace_back(clauses_);
  return all_[index];
}

void Residents::keep_first(size_t count) {
  for (size_t i = count; i < all_.size(); ++i) all_[i].drop();
}

}  // namespace posse
