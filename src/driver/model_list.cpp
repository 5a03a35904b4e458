#include "driver/model_list.hpp"

#include <bit>
#include <cassert>

#include "base/distinct.hpp"

namespace posse {
namespace {

constexpr const char* kEnoughModels = "enough models";
/// So many free variables give more models than can be asked for.
constexpr size_t kMostVaried = 64;
/// The client gets about so many values at a time, and an interruption is looked for in between.
constexpr size_t kValuesInBatch = 1 << 14;

/// What each variable is to a list.
class VariableRoles {
 public:
  enum class Role : uint8_t { Free, Searched, False, True };

  VariableRoles(const Series& series, std::span<const Lit> assumptions)
      : roles_(series.variables(), Role::Free) {
    for (const Lit lit : assumptions) fix(lit);
    sort_distinct(beyond_);
    for (const Clause clause : series.clauses()) {
      if (clause.size() == 1) fix(clause[0]);
    }
    for (const Clause clause : series.clauses()) {
      if (std::ranges::none_of(clause, [&](Lit lit) { return roles_[lit.var()] == fixed(lit); }))
        search(clause);
    }
    search(series.constraints().parities.literals);
    search(series.constraints().cardinalities.literals.literals);
  }

  Role operator()(Var var) const {
    if (var < roles_.size()) return roles_[var];
    const auto assumed = std::ranges::lower_bound(beyond_, var, {}, &Lit::var);
    return assumed != beyond_.end() && assumed->var() == var ? fixed(*assumed) : Role::Free;
  }
  /// The assumptions on variables that the series lacks, ascending.
  const Cube& beyond() const { return beyond_; }

 private:
  static Role fixed(Lit lit) { return lit.positive() ? Role::True : Role::False; }
  void fix(Lit lit) {
    if (lit.var() < roles_.size())
      roles_[lit.var()] = fixed(lit);
    else
      beyond_.push_back(lit);
  }
  void search(std::span<const Lit> literals) {
    for (const Lit lit : literals) {
      if (roles_[lit.var()] == Role::Free) roles_[lit.var()] = Role::Searched;
    }
  }

  std::vector<Role> roles_;
  Cube beyond_;
};

class ModelList {
 public:
  ModelList(Series& series, const ListRequest& request, Client& client)
      : series_(series), client_(client), most_(request.most) {
    choose_columns(request);
    batch_.variables = static_cast<Var>(columns_.stored.size());
    batch_size_ = std::max<size_t>(1, kValuesInBatch / (columns_.size() + 1));
    row_.resize(batch_.width());
  }

  ListResult run() && {
    client_.on_listing(columns_);
    Verdict end =
        series_.list(std::move(searched_), [&](const PackedModels& found) { return take(found); });
    if (!end.failed && stop_ && (dropped_ || end.end != Verdict::End::OfList))
      end = Verdict::unknown(*stop_);
    if (end.end != Verdict::End::OfList && given_ < most_) client_.on_list_cut(end.reason);
    return {given_, std::move(end)};
  }

 private:
  using Role = VariableRoles::Role;

  void choose_columns(const ListRequest& request) {
    const VariableRoles roles(series_, request.assumptions);
    const Var known = series_.variables();
    const auto store = [&](Var var) {
      const auto column = static_cast<Var>(columns_.stored.size());
      const Role role = roles(var);
      if (role == Role::Searched) searched_.push_back(var);
      if (role == Role::Free && varied_.size() < kMostVaried) varied_.push_back(column);
      if (role == Role::True && var >= known) assumed_true_.push_back(column);
      found_columns_ += var < known ? 1 : 0;
      columns_.stored.push_back(var);
    };
    if (request.projection) {
      std::ranges::for_each(*request.projection, store);
      return;
    }
    Var var = 0;
    while (var < request.variables && (var < known || varied_.size() < kMostVaried)) store(var++);
    columns_.constants = request.variables - var;
    for (const Lit lit : roles.beyond()) {
      if (lit.positive() && lit.var() >= var) columns_.true_constants.push_back(lit.var());
    }
  }

  /// Returns whether more are wanted.
  bool take(const PackedModels& found) {
    const uint64_t last_variant =
        varied_.size() < kMostVaried ? (uint64_t{1} << varied_.size()) - 1 : UINT64_MAX;
    const size_t count = found.size();
    for (size_t i = 0; i < count && !dropped_; ++i) {
      load_row(found[i]);
      // In the order of a Gray code, each variant differs from the last in one variable.
      for (uint64_t variant = 0; add_row() && variant < last_variant;)
        flip(varied_[std::countr_zero(++variant)]);
    }
    if (in_batch_ > 0) hand_over();
    return !stop_;
  }

  void flip(Var column) { row_[column / 64] ^= uint64_t{1} << column % 64; }

  void load_row(PackedModel model) {
    const std::vector<Var>& stored = columns_.stored;
    const Var count = found_columns_;
    std::ranges::fill(row_, 0);
    if (count == 0 || stored[count - 1] == count - 1) {
      std::ranges::copy(model.first(count / 64 + 1), row_.begin());
      row_[count / 64] &= (uint64_t{1} << count % 64) - 1;
    } else {
      for (Var column = 0; column < count; ++column)
        row_[column / 64] |= uint64_t{value_in(model, stored[column])} << column % 64;
    }
    for (const Var column : assumed_true_) flip(column);
  }

  /// False if the list has ended without it.
  bool add_row() {
    dropped_ = stop_.has_value();
    if (dropped_) return false;
    batch_.words.insert(batch_.words.end(), row_.begin(), row_.end());
    if (++in_batch_ == batch_size_ || given_ + in_batch_ == most_) hand_over();
    return true;
  }

  void hand_over() {
    assert(!stop_ && batch_.size() == in_batch_);
    dropped_ = !client_.on_models(batch_);
    given_ += dropped_ ? 0 : in_batch_;
    batch_.words.clear();
    in_batch_ = 0;
    stop_ = given_ == most_ ? kEnoughModels : series_.reason_to_stop();
    assert(stop_ || !dropped_);
  }

  Series& series_;
  Client& client_;
  uint64_t most_;

  Columns columns_;
  std::vector<Var> searched_;
  /// The first so many columns are variables of the series, and take the values that it finds.
  Var found_columns_ = 0;
  /// Further columns that are true, and those of the free variables that change.
  std::vector<Var> assumed_true_;
  std::vector<Var> varied_;

  std::vector<uint64_t> row_;
  PackedModels batch_;
  size_t batch_size_;
  size_t in_batch_ = 0;
  uint64_t given_ = 0;
  std::optional<std::string> stop_;
  /// Whether a model is known that the client has not taken.
  bool dropped_ = false;
};

}  // namespace

ListResult list_models(Series& series, const ListRequest& request, Client& client) {
  assert(request.most > 0);
  return ModelList(series, request, client).run();
}

}  // namespace posse
