#include "proof/parts.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <charconv>
#include <cstring>
#include <filesystem>

#include "base/host.hpp"

namespace posse {
namespace {

constexpr int kPartsVersion = 1;

}  // namespace

std::string PartPlace::path() const { return fmt::format("{}/{:08x}-{}.part", folder, run, rank); }

std::string PartPlace::head() const {
  return fmt::format("{}{} {:08x} {}\n", kPartMagic, kPartsVersion, run, rank);
}

std::string PartPlace::manifest_lines(uint64_t bytes, uint32_t crc) const {
  return fmt::format("{}part {} {} {:08x}\n", rank == 0 ? fmt::format("parts {}\n", ranks) : "",
                     rank, bytes, crc);
}

std::string manifest_in(const std::string& folder) { return folder + "/manifest"; }

std::string manifest_head(uint32_t run, const Formula& input) {
  return fmt::format("{}{}\nrun {:08x}\nformula {} {:016x}\n", kManifestMagic, kPartsVersion, run,
                     input.size(), input.hash());
}

std::optional<uint32_t> run_in_name(std::string_view name) {
  PartPlace place;
  const char* const dash = std::from_chars(name.begin(), name.end(), place.run, 16).ptr;
  if (dash == name.end()) return std::nullopt;
  std::from_chars(dash + 1, name.end(), place.rank);
  const std::string own = place.path().substr(1);
  const bool is_draft = name.starts_with(own + ".posse-") && name.ends_with(".tmp");
  return name == own || is_draft ? std::optional(place.run) : std::nullopt;
}

std::string fault_of_parts_folder(const std::string& folder) {
  const std::string parent = std::filesystem::path(folder).parent_path();
  if (access(folder.c_str(), W_OK | X_OK) == 0 ||
      (errno == ENOENT && access(parent.c_str(), W_OK | X_OK) == 0))
    return "";
  const int error = errno;
  return fmt::format("{} on {}: cannot write a part of the proof: {} (see --proof-parts)", folder,
                     host_name(), std::strerror(error));
}

}  // namespace posse
