#include "driver/parts_folder.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>

#include "base/atomic_file.hpp"
#include "base/clock.hpp"
#include "base/random.hpp"
#include "driver/outputs.hpp"
#include "proof/parts.hpp"

namespace posse {
namespace {

namespace fs = std::filesystem;

struct PartFile {
  fs::path path;
  uint32_t run;
};

std::vector<PartFile> parts_in(const std::string& folder) {
  std::vector<PartFile> parts;
  std::error_code error;
  for (fs::directory_iterator entry(folder, error); entry != fs::directory_iterator();
       entry.increment(error)) {
    const std::optional<uint32_t> run = run_in_name(entry->path().filename().string());
    if (!run || !has_content(entry->path())) continue;
    std::string start(kPartMagic.size(), 0);
    std::ifstream(entry->path()).read(start.data(), std::ssize(start));
    if (start == kPartMagic) parts.push_back({entry->path(), *run});
  }
  return parts;
}

bool names_run(const std::string& manifest, uint32_t run) {
  std::ifstream file(manifest);
  std::string line;
  return std::getline(file, line) && std::getline(file, line) &&
         line == fmt::format("run {:08x}", run);
}

}  // namespace

uint32_t PartsFolder::new_run(const std::string& folder) {
  auto run = static_cast<uint32_t>(combine(static_cast<uint64_t>(1e6 * unix_seconds()), getpid()));
  std::error_code ignored;
  while (fs::exists(PartPlace{folder, run}.path(), ignored)) ++run;
  return run;
}

PartsFolder::PartsFolder(std::string folder, uint32_t run) : folder_(std::move(folder)), run_(run) {
  std::error_code error;
  is_new_ = fs::create_directory(folder_, error);
  if (error) throw WriteError(folder_, error.value());
}

void PartsFolder::tidy(bool is_written) const {
  // A write can fail after its file has replaced the earlier one.
  if (!is_written && names_run(manifest_in(folder_), run_)) return;
  std::error_code ignored;
  for (const PartFile& part : parts_in(folder_)) {
    if ((part.run == run_) != is_written) fs::remove(part.path, ignored);
  }
  if (is_new_ && !is_written) rmdir(folder_.c_str());
}

std::optional<std::string> retire_parts(const std::string& folder, Status status) {
  const std::string manifest = manifest_in(folder);
  const bool has_proof = has_content(manifest) && holds_output(manifest, OutputKind::Parts);
  if (status == Status::Unknown && !has_proof) return std::nullopt;
  std::vector<fs::path> files;
  if (has_proof) files.emplace_back(manifest);
  for (const PartFile& part : parts_in(folder)) files.push_back(part.path);
  try {
    if (status != Status::Unknown) {
      for (const fs::path& file : files) fs::remove(file);
      return std::nullopt;
    }
    const fs::path aside = unused_name(folder + "/old");
    fs::create_directory(aside);
    for (const fs::path& file : files) fs::rename(file, aside / file.filename());
    return fmt::format("{}: the proof there is of an earlier run, and is now in {}", folder,
                       aside.string());
  } catch (const fs::filesystem_error& error) {
    throw WriteError(folder, error.code().value());
  }
}

}  // namespace posse
