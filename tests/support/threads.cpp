#include "support/threads.hpp"

#include <barrier>
#include <mutex>
#include <thread>

#include "mpi/codec.hpp"
#include "snapshot/flat_view.hpp"

namespace posse::testing {
namespace {

struct Switchboard {
  explicit Switchboard(uint32_t ranks) : meeting(ranks), inboxes(ranks) {}

  std::barrier<> meeting;
  std::mutex guard;
  std::vector<std::vector<std::pair<uint32_t, Bytes>>> inboxes;
  /// What rank 0 hands to all.
  Bytes notice;
  std::function<void(Announcement&)> tap;
  /// The first that a rank has thrown. The others must not wait for that rank.
  std::exception_ptr fault;
};

Bytes flattened(const FlatView& view) {
  Bytes bytes(view.bytes());
  view.copy(0, bytes);
  return bytes;
}

class ThreadWorld final : public World, private Transport {
 public:
  ThreadWorld(Switchboard& board, uint32_t rank) : board_(board), rank_(rank), random_(rank) {}

  Transport& transport() override { return *this; }
  Host host() const override { return {.ranks = {rank_}, .allows_threads = false}; }
  void dismiss() override { share(std::nullopt, {}); }

  std::optional<Job> share(std::optional<Job> job,
                           const std::function<bool()>& /*interrupted*/) override {
    const Bytes bytes = hand_round(job ? encode(*job) : Bytes());
    if (bytes.empty()) return std::nullopt;
    Job shared = decode_job(bytes);
    shared.formula =
        formula_in(hand_round_block(job ? flattened(FlatView(job->formula)) : Bytes()));
    shared.input = formula_in(hand_round_block(job ? flattened(FlatView(job->input)) : Bytes()));
    const bool has_snapshot = job && job->start.search;
    if (auto block =
            hand_round_block(has_snapshot ? flattened(FlatView(*job->start.search)) : Bytes()))
      shared.start.search = snapshot_in(std::move(block));
    return shared;
  }

  Announcement announce(Announcement announcement) override {
    if (rank_ == 0 && board_.tap) board_.tap(announcement);
    return decode_announcement(hand_round(encode(std::move(announcement))));
  }

 private:
  Bytes hand_round(Bytes bytes) {
    if (rank_ == 0) board_.notice = std::move(bytes);
    board_.meeting.arrive_and_wait();
    bytes = board_.notice;
    board_.meeting.arrive_and_wait();
    const std::scoped_lock lock(board_.guard);
    if (board_.fault) std::rethrow_exception(board_.fault);
    return bytes;
  }

  std::shared_ptr<const char> hand_round_block(Bytes bytes) {
    const auto own = std::make_shared<Bytes>(hand_round(std::move(bytes)));
    return {own, own->empty() ? nullptr : own->data()};
  }

  uint32_t rank() const override { return rank_; }
  uint32_t size() const override { return static_cast<uint32_t>(board_.inboxes.size()); }
  bool flushed() override { return true; }

  size_t send(uint32_t to, Message message) override {
    has_sent_ = true;
    const std::scoped_lock lock(board_.guard);
    return board_.inboxes[to].emplace_back(rank_, encode(std::move(message))).second.size();
  }

  std::optional<Envelope> poll() override {
    // Otherwise one rank could finish a small formula before another has had the core.
    if (std::exchange(has_sent_, false)) std::this_thread::sleep_for(std::chrono::microseconds(1));
    const std::scoped_lock lock(board_.guard);
    if (board_.fault) std::rethrow_exception(board_.fault);
    auto& inbox = board_.inboxes[rank_];
    if (inbox.empty()) return std::nullopt;
    std::swap(inbox[random_.below(inbox.size())], inbox.back());
    Envelope envelope{inbox.back().first, decode_message(inbox.back().second)};
    inbox.pop_back();
    return envelope;
  }

  Switchboard& board_;
  uint32_t rank_;
  Random random_;
  bool has_sent_ = false;
};

}  // namespace

void on_ranks(uint32_t ranks, const std::function<void(World&)>& body,
              const std::function<void(Announcement&)>& tap) {
  Switchboard board(ranks);
  board.tap = tap;
  std::vector<std::jthread> threads;
  for (uint32_t rank = 0; rank < ranks; ++rank) {
    threads.emplace_back([&, rank] {
      try {
        ThreadWorld world(board, rank);
        body(world);
      } catch (...) {
        const std::scoped_lock lock(board.guard);
        if (!board.fault) board.fault = std::current_exception();
      }
      board.meeting.arrive_and_drop();
    });
  }
  threads.clear();
  if (board.fault) std::rethrow_exception(board.fault);
}

}  // namespace posse::testing
