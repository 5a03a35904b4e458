#pragma once

#include <boost/mpi/communicator.hpp>
#include <list>

#include "mpi/codec.hpp"
#include "runtime/transport.hpp"

namespace posse {

/// Messages are serialized first and travel as plain bytes. Boost.MPI's own `irecv` of a
/// serialized type blocks inside `test()` until the sender moves, which would stall the search.
class MpiTransport final : public Transport {
 public:
  explicit MpiTransport(boost::mpi::communicator communicator)
      : communicator_(std::move(communicator)) {}
  MpiTransport(const MpiTransport&) = delete;
  MpiTransport& operator=(const MpiTransport&) = delete;
  ~MpiTransport() override;

  uint32_t rank() const override { return rank_; }
  uint32_t size() const override { return static_cast<uint32_t>(communicator_.size()); }
  size_t send(uint32_t to, Message message) override;
  std::optional<Envelope> poll() override;
  bool flushed() override;

 private:
  struct Transfer {
    Transfer(int other, Bytes content) : peer(other), bytes(std::move(content)) {}
    bool is_done();

    int peer;
    Bytes bytes;
    uint64_t size = bytes.size();
    /// One for each piece.
    std::vector<boost::mpi::request> requests;
  };

  void begin_receiving(const boost::mpi::status& arrived);

  boost::mpi::communicator communicator_;
  uint32_t rank_ = static_cast<uint32_t>(communicator_.rank());
  std::list<Transfer> sending_;
  std::list<Transfer> receiving_;
};

}  // namespace posse
