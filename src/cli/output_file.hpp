#pragma once

#include "cli/named_pipes.hpp"
#include "cnf/compress.hpp"

namespace posse {

/// An AtomicFile that is compressed if its name says so.
class OutputFile {
 public:
  /// Takes the arguments of an AtomicFile.
  template <class... More>
  explicit OutputFile(const std::string& path, More... more)
      : file_(path, std::move(more)...),
        compressor_(compressor_for(path, [this](std::string_view bytes) { file_.write(bytes); })) {}

  void write(std::string_view bytes) {
    if (compressor_)
      compressor_->write(bytes);
    else
      file_.write(bytes);
  }

  /// A `durable` file outlasts a crash of the host.
  void commit(bool durable = false) {
    if (compressor_) compressor_->finish();
    if (durable) file_.sync();
    file_.commit();
  }

 private:
  AtomicFile file_;
  std::unique_ptr<Compressor> compressor_;
};

/// If `path` is one of `pipes`, its reader is waited for until `impatient` says so.
inline std::unique_ptr<OutputFile> open_output(const std::string& path, NamedPipes& pipes,
                                               const Impatience& impatient) {
  if (!pipes.has(path)) return std::make_unique<OutputFile>(path);
  return std::make_unique<OutputFile>(path, pipes.take(path, impatient), impatient);
}

}  // namespace posse
