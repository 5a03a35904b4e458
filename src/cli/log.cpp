#include "cli/log.hpp"

#include <spdlog/logger.h>
#include <spdlog/sinks/basic_file_sink.h>

#include <algorithm>

#include "cli/output.hpp"
#include "driver/outputs.hpp"
#include "posse/error.hpp"

namespace posse {
namespace {

/// A file's name may hold a line break, which must not start a line that is not a comment.
std::string one_line(std::string text) {
  std::ranges::replace_if(
      text, [](char c) { return c == '\n' || c == '\r'; }, ' ');
  return text;
}

}  // namespace

Log::Log() : logger_(std::make_shared<spdlog::logger>("posse")) {
  logger_->set_level(spdlog::level::debug);
  logger_->flush_on(spdlog::level::debug);
}

std::string Log::path_for(const std::string& directory, uint32_t rank) {
  return fmt::format("{}/rank-{}.log", directory, rank);
}

void Log::to_file(const std::string& directory, uint32_t rank) {
  const std::string path = path_for(directory, rank);
  check_replaceable({OutputKind::Log, path});
  try {
    const auto sink = std::make_shared<spdlog::sinks::basic_file_sink_st>(path, true);
    sink->set_pattern("%Y-%m-%d %H:%M:%S.%e %v");
    logger_->sinks().push_back(sink);
  } catch (const spdlog::spdlog_ex& error) {
    throw UserError(fmt::format("--log-dir: {}", error.what()));
  }
}

void Log::info(const std::string& line) {
  logger_->info(one_line(line));
  if (verbosity_ >= 0) show(line);
}

void Log::detail(const std::string& line) {
  logger_->debug(one_line(line));
  if (verbosity_ > 0) show(line);
}

void Log::show(const std::string& line) {
  try {
    print("c " + one_line(line) + "\n");
  } catch (const WriteError& error) {
    // Any other fault is reported if the answer meets it too.
    console_has_closed_ = reader_has_left(error);
  }
}

}  // namespace posse
