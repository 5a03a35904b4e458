#include "mpi/codec.hpp"

#include <boost/archive/binary_iarchive.hpp>
#include <boost/archive/binary_oarchive.hpp>
#include <streambuf>

#include "mpi/serialization.hpp"

namespace posse {
namespace {

constexpr unsigned kFlags = boost::archive::no_header | boost::archive::no_codecvt;

/// A binary archive moves whole blocks only, so these two need no buffer of their own.
struct Packer final : std::streambuf {
  std::streamsize xsputn(const char* first, std::streamsize count) override {
    bytes.insert(bytes.end(), first, first + count);
    return count;
  }
  Bytes bytes;
};

struct Unpacker final : std::streambuf {
  explicit Unpacker(const Bytes& bytes) : rest(bytes.data(), bytes.size()) {}
  std::streamsize xsgetn(char* out, std::streamsize count) override {
    const size_t copied = rest.copy(out, static_cast<size_t>(count));
    rest.remove_prefix(copied);
    return static_cast<std::streamsize>(copied);
  }
  std::string_view rest;
};

template <class T>
Bytes write(T& value) {
  Packer packer;
  boost::archive::binary_oarchive archive(packer, kFlags);
  transfer(archive, value);
  return std::move(packer.bytes);
}

template <class T>
T read(const Bytes& bytes) {
  Unpacker unpacker(bytes);
  boost::archive::binary_iarchive archive(unpacker, kFlags);
  T value;
  transfer(archive, value);
  return value;
}

}  // namespace

Bytes encode(Message message) { return write(message); }
Message decode_message(const Bytes& bytes) { return read<Message>(bytes); }

Bytes encode(Announcement announcement) { return write(announcement); }
Announcement decode_announcement(const Bytes& bytes) { return read<Announcement>(bytes); }

Bytes encode(Job job) { return write(job); }
Job decode_job(const Bytes& bytes) { return read<Job>(bytes); }

}  // namespace posse
