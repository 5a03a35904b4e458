#include "runtime/links.hpp"

#include <algorithm>
#include <cassert>

#include "exchange/bounds.hpp"

namespace posse {
namespace {

uint32_t parent_of(uint32_t rank) { return (rank - 1) / 2; }

bool is_under(uint32_t rank, uint32_t ancestor) {
  while (rank > ancestor) rank = parent_of(rank);
  return rank == ancestor;
}

}  // namespace

Links::Links(Transport& transport, uint32_t ranks) : transport_(transport), ranks_(ranks) {
  assert(transport.rank() < ranks && ranks <= transport.size());
  if (!is_root()) parent_.rank = parent_of(transport.rank());
  for (const uint32_t child : {2 * transport.rank() + 1, 2 * transport.rank() + 2}) {
    if (child < ranks) children_.push_back({child});
  }
}

void Links::send(Edge& edge, Message message) {
  ++edge.sent;
  traffic_.rank_messages = ++traffic_.messages;
  traffic_.rank_bytes = traffic_.bytes += transport_.send(edge.rank, std::move(message));
}

void Links::send_up(Message message) {
  assert(!is_root());
  send(parent_, std::move(message));
}

void Links::send_down(const Bulletin& bulletin) {
  for (Edge& child : children_) {
    Bulletin part = bulletin;
    std::erase_if(part.subtrees.grants,
                  [&](const OwnedCube& grant) { return !is_under(grant.engine.rank, child.rank); });
    std::erase_if(part.subtrees.splits,
                  [&](EngineId engine) { return !is_under(engine.rank, child.rank); });
    send(child, std::move(part));
  }
}

void Links::send_down(const ProofNeeds& needs) {
  for (Edge& child : children_) {
    ProofNeeds part = needs;
    std::erase_if(part.needs,
                  [&](const ProofNeed& need) { return !is_under(need.origin, child.rank); });
    send(child, std::move(part));
  }
}

void Links::send_stop(Stop stop) {
  for (Edge& child : children_) {
    stop.preceding = child.sent;
    send(child, stop);
  }
}

void Links::send_final_report(FinalReport report) {
  std::vector<FinalReport> parts = in_parts(std::move(report));
  // Any part may arrive first, so each tells how many messages come before the last.
  const uint64_t preceding = parent_.sent + parts.size() - 1;
  for (FinalReport& part : parts) {
    part.preceding = preceding;
    send(parent_, std::move(part));
  }
}

std::optional<Envelope> Links::poll() {
  std::optional<Envelope> envelope = transport_.poll();
  if (!envelope) return envelope;
  Edge& edge =
      envelope->from < transport_.rank() ? parent_ : children_.at(child_index(envelope->from));
  assert(edge.rank == envelope->from && !edge.drained());
  ++edge.received;
  if (const auto* stop = std::get_if<Stop>(&envelope->message)) edge.expected = stop->preceding + 1;
  if (const auto* report = std::get_if<FinalReport>(&envelope->message))
    edge.expected = report->preceding + 1;
  return envelope;
}

bool Links::children_drained() const { return std::ranges::all_of(children_, &Edge::drained); }

bool Links::closed() { return children_drained() && (is_root() || parent_.drained()) && flushed(); }

}  // namespace posse
