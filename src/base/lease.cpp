#include "base/lease.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cassert>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <sstream>

#include "base/clock.hpp"
#include "base/host.hpp"

namespace posse {
namespace {

constexpr std::string_view kLeaseMagic = "posse-lock";
constexpr int kBeatsPerPatience = 20;

/// When a living process began, which tells it from a later one of the same number.
std::string birth_of(const std::string& process) {
  constexpr size_t kStartField = 19;  // after the name, which may hold anything
  std::string text;
  std::getline(std::ifstream("/proc/" + process + "/stat"), text, '\0');
  std::istringstream rest(text.substr(text.rfind(')') + 1));
  const std::vector<std::string> fields{std::istream_iterator<std::string>(rest), {}};
  return fields.size() > kStartField && fields[0] != "Z" ? fields[kStartField] : "-";
}

/// Equal for processes that see each other in /proc, and "-" if that cannot be known.
std::string process_table() {
  std::string boot;
  std::ifstream("/proc/sys/kernel/random/boot_id") >> boot;
  std::error_code error;
  const auto space = std::filesystem::read_symlink("/proc/self/ns/pid", error);
  const bool numbered_alike =
      std::filesystem::read_symlink("/proc/self", error) == std::to_string(getpid());
  if (boot.empty() || space.empty() || !numbered_alike) return "-";
  return fmt::format("{},{},{}", boot, space.string(), geteuid());
}

struct LeaseHolder {
  explicit LeaseHolder(const std::string& text) {
    std::istringstream(text) >> magic >> host >> process >> table >> birth >> token;
  }
  bool is_visible() const { return !token.empty() && table != "-" && table == process_table(); }
  std::string name() const { return fmt::format("process {} on {}", process, host); }

  std::string magic, host, process, table, birth, token;
};

}  // namespace

Lease::Lease(std::string path, double patience)
    : path_(std::move(path)),
      patience_(patience),
      signature_(fmt::format("{} {} {} {} {} {:.9f} ", kLeaseMagic, host_name(), getpid(),
                             process_table(), birth_of("self"), wall_seconds())) {}

Lease::~Lease() {
  closing_.set_value();
  if (thread_.joinable()) thread_.join();
  if (has_own_signature()) unlink(path_.c_str());
}

bool Lease::take(const Impatience& impatient) {
  assert(!thread_.joinable());
  while (!write(O_CREAT | O_EXCL, 0)) {
    if (errno != EEXIST) throw WriteError(path_, errno);
    const std::optional<std::string> seen = read();
    std::error_code ignored;
    if (!seen && !exists(std::filesystem::symlink_status(path_, ignored))) continue;
    if (!seen) throw UserError(path_ + ": cannot read this lock; remove it if no run is using it");
    if (!outlast(*seen, impatient)) return false;
    // Another may have been quicker to take it over.
    if (read() == seen && unlink(path_.c_str()) != 0 && errno != ENOENT)
      throw WriteError(path_, errno);
  }
  try {
    thread_ = std::thread(&Lease::keep_alive, this, closing_.get_future());
  } catch (const std::system_error&) {
    throw std::bad_alloc();  // no room for its stack
  }
  return true;
}

bool Lease::outlast(const std::string& seen, const Impatience& impatient) const {
  const LeaseHolder holder(seen);
  if (!seen.empty() && holder.magic != kLeaseMagic)
    throw UserError(path_ + ": Posse needs this name for a lock; rename the file");
  if (holder.is_visible()) {
    if (birth_of(holder.process) == holder.birth) throw Taken{holder.name()};
    return true;
  }
  for (const double end = wall_seconds() + patience_; wall_seconds() < end;) {
    if (impatient()) return false;
    std::this_thread::sleep_for(std::chrono::milliseconds(50));
    const std::optional<std::string> now = read();
    if (!now) break;
    if (*now != seen && !now->empty()) throw Taken{LeaseHolder(*now).name()};
  }
  return true;
}

bool Lease::is_held() {
  const double now = wall_seconds();
  if (now < trusted_until_) return true;
  if (!has_own_signature()) return false;
  trusted_until_ = now + patience_ / kBeatsPerPatience;
  return true;
}

bool Lease::has_own_signature() const { return read().value_or("").starts_with(signature_); }

/// The file is opened anew each time, since only that makes NFS look at other hosts' changes.
std::optional<std::string> Lease::read() const {
  constexpr size_t kLongest = 1024;
  std::string text(kLongest, '\0');
  std::ifstream file(path_);
  if (!file) return std::nullopt;
  text.resize(static_cast<size_t>(file.read(text.data(), kLongest).gcount()));
  return text;
}

/// In place, and always as many bytes, so that a reader never finds the signature cut.
bool Lease::write(int flags, uint64_t count) const {
  constexpr mode_t kMode = 0666;
  const std::string text = fmt::format("{}{:012}\n", signature_, count);
  const int descriptor = open(path_.c_str(), O_WRONLY | O_CLOEXEC | flags, kMode);
  if (descriptor < 0) return false;
  const int error = write_all(descriptor, text);
  close(descriptor);
  if (error != 0 && (flags & O_EXCL) != 0) unlink(path_.c_str());
  errno = error;
  return error == 0;
}

void Lease::keep_alive(const std::future<void>& closed) const {
  const std::chrono::duration<double> beat(patience_ / kBeatsPerPatience);
  for (uint64_t count = 1; closed.wait_for(beat) == std::future_status::timeout; ++count) {
    try {
      if (has_own_signature()) write(0, count);
    } catch (const std::bad_alloc&) {
      continue;  // the next beat makes up for it
    }
  }
}

}  // namespace posse
