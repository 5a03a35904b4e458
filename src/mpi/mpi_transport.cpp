#include "mpi/mpi_transport.hpp"

#include <limits>
#include <mutex>

namespace posse {
namespace {

constexpr int kTag = 1;

}  // namespace

/// Only a fault leaves transfers unfinished. MPI may still use their buffers, so those stay.
MpiTransport::~MpiTransport() {
  static std::mutex guard;
  static std::list<Transfer> abandoned;
  const std::scoped_lock lock(guard);
  abandoned.splice(abandoned.end(), sending_);
  abandoned.splice(abandoned.end(), receiving_);
}

size_t MpiTransport::send(uint32_t to, Message message) {
  Bytes bytes = encode(std::move(message));
  const size_t count = bytes.size();
  if (count > std::numeric_limits<int>::max()) throw std::length_error("a message exceeds 2 GiB");
  Transfer& transfer = sending_.emplace_back(Transfer{static_cast<int>(to), std::move(bytes), {}});
  transfer.request =
      communicator_.isend(transfer.peer, kTag, transfer.bytes.data(), static_cast<int>(count));
  return count;
}

std::optional<Envelope> MpiTransport::poll() {
  flushed();
  // A probe that finds nothing also drives Open MPI's progress, and a second one sees the result.
  auto arrived = communicator_.iprobe(boost::mpi::any_source, kTag);
  if (!arrived) arrived = communicator_.iprobe(boost::mpi::any_source, kTag);
  if (arrived) {
    const int count = arrived->count<char>().value();
    Transfer& transfer =
        receiving_.emplace_back(Transfer{arrived->source(), Bytes(static_cast<size_t>(count)), {}});
    transfer.request = communicator_.irecv(transfer.peer, kTag, transfer.bytes.data(), count);
  }
  for (auto transfer = receiving_.begin(); transfer != receiving_.end(); ++transfer) {
    if (!transfer->request.test()) continue;
    Envelope envelope{static_cast<uint32_t>(transfer->peer), decode_message(transfer->bytes)};
    receiving_.erase(transfer);
    return envelope;
  }
  return std::nullopt;
}

bool MpiTransport::flushed() {
  sending_.remove_if([](Transfer& transfer) { return transfer.request.test().has_value(); });
  return sending_.empty();
}

}  // namespace posse
