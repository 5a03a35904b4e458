#pragma once

#include "exchange/messages.hpp"

namespace posse {

struct Envelope {
  uint32_t from;
  Message message;
};

/// Carries messages between ranks without ever blocking. It may delay and reorder them.
class Transport {
 public:
  virtual ~Transport() = default;

  virtual uint32_t rank() const = 0;
  virtual uint32_t size() const = 0;
  /// Returns the size of the message in bytes.
  virtual size_t send(uint32_t to, Message message) = 0;
  virtual std::optional<Envelope> poll() = 0;
  /// Whether everything sent has left this rank's hands.
  virtual bool flushed() = 0;
};

/// The transport of a run on one rank, which sends nothing.
class LoneTransport final : public Transport {
 public:
  uint32_t rank() const override { return 0; }
  uint32_t size() const override { return 1; }
  size_t send(uint32_t /*to*/, Message /*message*/) override {
    throw std::logic_error("a lone rank has nobody to send to");
  }
  std::optional<Envelope> poll() override { return std::nullopt; }
  bool flushed() override { return true; }
};

}  // namespace posse
