#include "check/parts/manifest.hpp"

#include <fmt/format.h>

#include <charconv>
#include <filesystem>

#include "base/text.hpp"
#include "cnf/byte_source.hpp"
#include "posse/error.hpp"

namespace posse {
namespace {

constexpr std::string_view kManifestStart = "posse proof parts ";
constexpr std::string_view kPartStart = "posse proof part 1 ";

std::string first_bytes_of(const std::string& path, size_t count) {
  std::unique_ptr<ByteSource> source = open_file(path);
  try {
    return peek_prefix(source, count);
  } catch (const ReadError& error) {
    throw UserError(fmt::format("{}: cannot read: {}", path, error.cause));
  }
}

class ManifestLines {
 public:
  ManifestLines(std::string path, std::string_view text) : path_(std::move(path)), rest_(text) {}

  /// The next line must have the `word`, and so many `numbers` after it.
  void expect(std::string_view word, size_t numbers) {
    ++line_;
    const size_t end = rest_.find('\n');
    if (end == std::string_view::npos) fail("it is cut short");
    words_ = split(rest_.substr(0, end), ' ');
    rest_.remove_prefix(end + 1);
    if (words_.size() != numbers + 1 || words_[0] != word)
      fail(fmt::format("expected '{}' and {}", word, counted(numbers, "number")));
  }

  template <class Number>
  Number number(size_t place, int base = 10) const {
    const std::string_view word = words_[place];
    Number value = 0;
    const auto [end, error] = std::from_chars(word.begin(), word.end(), value, base);
    if (error != std::errc() || end != word.end()) fail("a number is malformed");
    return value;
  }

  bool at_end() const { return rest_.empty(); }
  [[noreturn]] void fail(std::string_view cause) const {
    throw UserError(fmt::format("{}:{}: the manifest is damaged: {}", path_, line_, cause));
  }

 private:
  std::string path_;
  std::string_view rest_;
  uint64_t line_ = 1;
  std::vector<std::string_view> words_;
};

/// Empty if the file is that part, as far as its first line and its size tell.
std::string fault_of_part(const Manifest& manifest, uint32_t part) {
  const std::string path = manifest.path_of(part);
  std::error_code error;
  const uint64_t bytes = std::filesystem::file_size(path, error);
  if (error) return "is missing: " + error.message();
  constexpr size_t kLongestHead = 64;
  const std::string start = first_bytes_of(path, kLongestHead);
  if (!start.starts_with(manifest.head_of(part))) {
    if (!start.starts_with(kPartStart)) return "has been replaced: this is no part of a proof";
    const std::string own_run = fmt::format("{}{:08x} ", kPartStart, manifest.run);
    if (!start.starts_with(own_run)) return "has been replaced by a part of another proof";
    const auto other =
        parse_number<uint32_t>(split(std::string_view(start).substr(own_run.size()), '\n')[0]);
    return other ? fmt::format("has been swapped: this file holds part {}", *other)
                 : "has been changed in its first line";
  }
  if (bytes == manifest.parts[part].bytes) return "";
  return fmt::format("has been changed: it has {}, and the manifest says {}",
                     counted(bytes, "byte"), manifest.parts[part].bytes);
}

}  // namespace

Manifest Manifest::open(const std::string& folder, const Formula& formula) {
  const std::string path = folder + "/manifest";
  std::error_code error;
  const uint64_t bytes = std::filesystem::file_size(path, error);
  if (error || bytes == 0) {
    throw UserError(folder +
                    ": this folder has no manifest, so no run has finished a proof in parts here");
  }
  // That is enough for a million ranks.
  constexpr uint64_t kMostBytes = uint64_t{64} << 20;
  Manifest manifest(folder, first_bytes_of(path, std::min(bytes, kMostBytes)));
  if (manifest.clauses != formula.size() || manifest.formula_hash != formula.hash()) {
    throw UserError(fmt::format("{}: the proof is of another formula, with {}", folder,
                                counted(manifest.clauses, "clause")));
  }
  for (uint32_t part = 0; part < manifest.parts.size(); ++part) {
    if (const std::string fault = fault_of_part(manifest, part); !fault.empty())
      throw UserError(fmt::format("{}: part {} {}", manifest.path_of(part), part, fault));
  }
  return manifest;
}

Manifest::Manifest(std::string in_folder, std::string whole_text)
    : folder(std::move(in_folder)), text(std::move(whole_text)) {
  const std::string path = folder + "/manifest";
  if (!text.starts_with(kManifestStart))
    throw UserError(path + ": this is not the manifest of a proof in parts");
  const std::string_view rest = std::string_view(text).substr(kManifestStart.size());
  if (!rest.starts_with("1\n"))
    throw UserError(path + ": this Posse reads only version 1 of a proof in parts");
  ManifestLines lines(path, rest.substr(2));
  lines.expect("run", 1);
  run = lines.number<uint32_t>(1, 16);
  lines.expect("formula", 2);
  clauses = lines.number<uint32_t>(1);
  formula_hash = lines.number<uint64_t>(2, 16);
  lines.expect("parts", 1);
  for (const auto count = lines.number<uint32_t>(1); parts.size() < count;) {
    lines.expect("part", 3);
    if (lines.number<uint32_t>(1) != parts.size())
      lines.fail(fmt::format("expected part {}", parts.size()));
    parts.push_back({lines.number<uint64_t>(2), lines.number<uint32_t>(3, 16)});
  }
  if (!lines.at_end()) lines.fail("it goes on after the last part");
}

std::string Manifest::path_of(uint32_t part) const {
  return fmt::format("{}/{:08x}-{}.part", folder, run, part);
}

std::string Manifest::head_of(uint32_t part) const {
  return fmt::format("{}{:08x} {}\n", kPartStart, run, part);
}

}  // namespace posse
