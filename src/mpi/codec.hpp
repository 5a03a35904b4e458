#pragma once

#include "exchange/messages.hpp"
#include "portfolio/settings.hpp"

namespace posse {

using Bytes = std::vector<char>;

Bytes encode(const Message& message);
Message decode_message(const Bytes& bytes);

Bytes encode(const Settings& settings);
Settings decode_settings(const Bytes& bytes);

}  // namespace posse
