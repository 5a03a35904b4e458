#include "mpi/mpi_transport.hpp"

#include <algorithm>
#include <cassert>
#include <mutex>

namespace posse {
namespace {

constexpr int kWholeTag = 1;
constexpr int kSizeTag = 2;
constexpr int kPieceTag = 3;
/// MPI counts in an int. Pieces are far smaller, so that ordinary runs use them too.
constexpr size_t kPieceBytes = size_t{4} << 20;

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
  Transfer& transfer = sending_.emplace_back(static_cast<int>(to), encode(std::move(message)));
  const auto post = [&](int tag, const auto* first, size_t count) {
    transfer.requests.push_back(
        communicator_.isend(transfer.peer, tag, first, static_cast<int>(count)));
  };
  if (transfer.size <= kPieceBytes) {
    post(kWholeTag, transfer.bytes.data(), transfer.size);
    return transfer.size;
  }
  post(kSizeTag, &transfer.size, 1);
  for (size_t done = 0; done < transfer.size; done += kPieceBytes)
    post(kPieceTag, &transfer.bytes[done], std::min(kPieceBytes, transfer.size - done));
  return transfer.size;
}

/// MPI keeps the order of one sender's messages, so a size comes before its pieces, and these meet
/// their receives in turn.
void MpiTransport::begin_receiving(const boost::mpi::status& arrived) {
  assert(arrived.tag() != kPieceTag);
  const bool is_whole = arrived.tag() == kWholeTag;
  uint64_t size = 0;
  if (is_whole)
    size = static_cast<uint64_t>(arrived.count<char>().value());
  else
    communicator_.recv(arrived.source(), kSizeTag, &size, 1);
  Transfer& transfer = receiving_.emplace_back(arrived.source(), Bytes(size));
  for (size_t done = 0; done < size; done += kPieceBytes) {
    transfer.requests.push_back(
        communicator_.irecv(transfer.peer, is_whole ? kWholeTag : kPieceTag, &transfer.bytes[done],
                            static_cast<int>(std::min(kPieceBytes, size - done))));
  }
}

std::optional<Envelope> MpiTransport::poll() {
  flushed();
  // A probe that finds nothing also drives Open MPI's progress, and a second one sees the result.
  auto arrived = communicator_.iprobe();
  if (!arrived) arrived = communicator_.iprobe();
  if (arrived) begin_receiving(*arrived);
  const auto whole = std::ranges::find_if(receiving_, [](Transfer& one) { return one.is_done(); });
  if (whole == receiving_.end()) return std::nullopt;
  Envelope envelope{static_cast<uint32_t>(whole->peer), decode_message(whole->bytes)};
  receiving_.erase(whole);
  return envelope;
}

bool MpiTransport::flushed() {
  sending_.remove_if([](Transfer& transfer) { return transfer.is_done(); });
  return sending_.empty();
}

bool MpiTransport::Transfer::is_done() {
  while (!requests.empty() && requests.back().test()) requests.pop_back();
  return requests.empty();
}

}  // namespace posse
