#pragma once

#include "exchange/query.hpp"
#include "planning/job.hpp"

namespace posse {

using Bytes = std::vector<char>;

Bytes encode(Message message);
Message decode_message(const Bytes& bytes);

Bytes encode(Announcement announcement);
Announcement decode_announcement(const Bytes& bytes);

/// All of a job but its formula and its snapshot.
Bytes encode(Job job);
Job decode_job(const Bytes& bytes);

}  // namespace posse
