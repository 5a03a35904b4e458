// What packing and unpacking share in their use of the codec libraries.
#pragma once

#include <boost/core/noncopyable.hpp>
#include <span>

namespace posse {

/// Runs `call` on a zlib-style stream, and advances `in` and `out` past what it used.
template <class Stream, class Call>
auto pump(Stream& stream, std::span<char>& in, std::span<char>& out, const Call& call) {
  stream.next_in = static_cast<decltype(stream.next_in)>(static_cast<void*>(in.data()));
  stream.avail_in = static_cast<decltype(stream.avail_in)>(in.size());
  stream.next_out = static_cast<decltype(stream.next_out)>(static_cast<void*>(out.data()));
  stream.avail_out = static_cast<decltype(stream.avail_out)>(out.size());
  const auto status = call();
  in = in.last(stream.avail_in);
  out = out.last(stream.avail_out);
  return status;
}

/// The libraries' streams point into themselves.
using Pinned = boost::noncopyable;

}  // namespace posse
