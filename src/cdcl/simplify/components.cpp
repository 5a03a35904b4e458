// Tarjan's algorithm, with a stack of its own since chains of implications can be very long.

#include "cdcl/simplify/components.hpp"

namespace posse::cdcl {
namespace {

class ComponentFinder {
 public:
  explicit ComponentFinder(Database& db) : db_(db), lowest_(db.variables()) {
    for (Var var = 0; var < db.variables(); ++var) images_.emplace_back(var, true);
  }

  std::vector<Lit> run() && {
    for (uint32_t index = 0; index < 2 * db_.variables() && !db_.refuted; ++index) {
      const Lit root = Lit::from_index(index);
      if (lowest_[root] == 0 && !db_.watches.binaries(~root).empty()) explore(root);
    }
    db_.clock.spend(db_.variables());
    return std::move(images_);
  }

 private:
  static constexpr uint32_t kClosed = UINT32_MAX;

  struct Frame {
    Lit lit;
    uint32_t number;
    uint32_t next_edge;
  };

  void enter(Lit lit) {
    open_.push_back(lit);
    lowest_[lit] = static_cast<uint32_t>(open_.size());
    path_.push_back({lit, lowest_[lit], 0});
    db_.clock.spend(4 + db_.watches.binaries(~lit).size() / 2);
  }

  void explore(Lit root) {
    for (enter(root); !path_.empty();) {
      Frame& frame = path_.back();
      const std::span<const Lit> implied = db_.watches.binaries(~frame.lit);
      uint32_t& lowest = lowest_[frame.lit];
      for (; frame.next_edge < implied.size() && lowest_[implied[frame.next_edge]] != 0;
           ++frame.next_edge)
        lowest = std::min(lowest, lowest_[implied[frame.next_edge]]);
      if (frame.next_edge < implied.size()) {
        enter(implied[frame.next_edge]);
        continue;
      }
      if (lowest == frame.number) close(frame.number - 1);
      path_.pop_back();
    }
  }

  void close(size_t first) {
    const auto members = std::span(open_).subspan(first);
    const Lit chosen = std::ranges::min(
        members, {}, [&](Lit lit) { return std::pair(!db_.flags[lit.var()].frozen, lit.var()); });
    for (const Lit lit : members) {
      lowest_[lit] = kClosed;
      images_[lit.var()] = chosen.negated_if(!lit.positive());
      if (lit != ~chosen) continue;
      db_.derive_unit(chosen);
      db_.refute();
    }
    open_.resize(first);
  }

  Database& db_;
  /// By literal: 0 until it is entered, then the lowest place in `open_` that it reaches, from 1.
  LitMap<uint32_t> lowest_;
  std::vector<Lit> open_;
  std::vector<Frame> path_;
  std::vector<Lit> images_;
};

}  // namespace

std::vector<Lit> representatives(Database& db) { return ComponentFinder(db).run(); }

}  // namespace posse::cdcl
