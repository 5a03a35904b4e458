#pragma once

#include "runtime/transport.hpp"

namespace posse {

/// A rank's edges in the binary tree of ranks. It counts the messages on each, so that it knows
/// when an edge is drained, in whatever order they arrive.
class Links {
 public:
  /// Among the first so many `ranks` of the transport.
  Links(Transport& transport, uint32_t ranks);

  bool is_root() const { return transport_.rank() == 0; }
  uint32_t rank() const { return transport_.rank(); }
  uint32_t ranks() const { return ranks_; }
  size_t children() const { return children_.size(); }
  size_t child_index(uint32_t rank) const { return rank - (2 * transport_.rank() + 1); }

  void send_up(Message message);
  /// Each child gets the orders for its own part of the tree.
  void send_down(const Bulletin& bulletin);
  void send_down(const ProofNeeds& needs);
  void request_proof(size_t child) { send(children_[child], ProofRequest()); }
  void request_save(size_t child, const SaveRequest& request) { send(children_[child], request); }
  /// The last message on each edge.
  void send_stop(Stop stop);
  void send_final_report(FinalReport report);

  std::optional<Envelope> poll();

  /// Whether all that was sent has left.
  bool flushed() { return transport_.flushed(); }
  /// Whether the last message from each child has come, and all before it.
  bool children_drained() const;
  /// Whether that holds for the parent too, and all that was sent has left.
  bool closed();

  const Traffic& traffic() const { return traffic_; }

 private:
  struct Edge {
    uint32_t rank = 0;
    uint64_t sent = 0;
    uint64_t received = 0;
    uint64_t expected = UINT64_MAX;

    bool drained() const { return received == expected; }
  };

  void send(Edge& edge, Message message);

  Transport& transport_;
  uint32_t ranks_;
  Edge parent_;
  std::vector<Edge> children_;
  Traffic traffic_;
};

}  // namespace posse
