#include "cli/log.hpp"

#include <spdlog/logger.h>
#include <spdlog/sinks/basic_file_sink.h>

#include <algorithm>

#include "cli/output.hpp"
#include "driver/outputs.hpp"
#include "posse/error.hpp"

namespace posse {

std::string Log::path_for(const std::string& directory, uint32_t rank) {
  return fmt::format("{}/rank-{}.log", directory, rank);
}

void Log::to_file(const std::string& directory, uint32_t rank) {
  const std::string path = path_for(directory, rank);
  check_replaceable({OutputKind::Log, path});
  try {
    file_ = std::make_shared<spdlog::logger>(
        "posse", std::make_shared<spdlog::sinks::basic_file_sink_st>(path, true));
    file_->set_pattern("%Y-%m-%d %H:%M:%S.%e %v");
    file_->flush_on(spdlog::level::info);
  } catch (const spdlog::spdlog_ex& error) {
    throw UserError(fmt::format("--log-dir: {}", error.what()));
  }
}

void Log::write(std::string line, int verbosity) {
  // A file's name may hold a line break, which must not start a line that is not a comment.
  std::ranges::replace_if(
      line, [](char c) { return c == '\n' || c == '\r'; }, ' ');
  if (file_) file_->info(line);
  if (verbosity_ < verbosity) return;
  try {
    print("c " + line + "\n");
  } catch (const WriteError& error) {
    // Any other fault is reported if the answer meets it too.
    console_has_closed_ = reader_has_left(error);
  }
}

}  // namespace posse
