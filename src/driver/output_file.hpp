#pragma once

#include <cerrno>

#include "base/atomic_file.hpp"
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
    if (!compressor_) return file_.write(bytes);
    compressor_->write(bytes);
  }

  void commit() {
    if (compressor_) compressor_->finish();
    file_.commit();
  }

 private:
  AtomicFile file_;
  std::unique_ptr<Compressor> compressor_;
};

/// Runs `action`, which writes to `path`. If that fails, `on_fault` gets a UserError and the result
/// is false.
template <class Action, class OnFault>
bool try_writing(const std::string& path, const Action& action, const OnFault& on_fault) {
  try {
    action();
    return true;
  } catch (const UserError& error) {
    on_fault(error);
  } catch (const std::bad_alloc&) {
    on_fault(WriteError(path, ENOMEM));
  }
  return false;
}

}  // namespace posse
