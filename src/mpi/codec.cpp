#include "mpi/codec.hpp"

#include <boost/archive/binary_iarchive.hpp>
#include <boost/archive/binary_oarchive.hpp>
#include <sstream>

#include "mpi/serialization.hpp"

namespace posse {
namespace {

constexpr unsigned kFlags = boost::archive::no_header | boost::archive::no_codecvt;

template <class T>
Bytes write(T& value) {
  std::stringbuf buffer;
  boost::archive::binary_oarchive archive(buffer, kFlags);
  transfer(archive, value);
  return {buffer.view().begin(), buffer.view().end()};
}

template <class T>
T read(const Bytes& bytes) {
  std::stringbuf buffer(std::string(bytes.begin(), bytes.end()));
  boost::archive::binary_iarchive archive(buffer, kFlags);
  T value;
  transfer(archive, value);
  return value;
}

}  // namespace

Bytes encode(Message message) { return write(message); }
Message decode_message(const Bytes& bytes) { return read<Message>(bytes); }

Bytes encode(Job job) { return write(job); }
Job decode_job(const Bytes& bytes) { return read<Job>(bytes); }

}  // namespace posse
