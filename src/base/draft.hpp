// The next version of a regular file, while it is written.
//
// It has no name, so a killed process leaves nothing behind. Most network file systems cannot do
// that. There it is called TARGET.posse-N.tmp, and a later draft removes those that were abandoned.
#pragma once

#include <filesystem>

namespace posse {

/// Every fault is a std::system_error.
class Draft {
 public:
  enum class Naming { Late, AtOnce };

  /// It gets the mode and the group of `model`, if that exists.
  Draft(std::filesystem::path target, std::filesystem::path model, Naming naming = Naming::Late);
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;
  /// Discards it, unless it was published.
  ~Draft();

  int descriptor() const { return descriptor_; }
  /// Replaces the target. Returns once that would outlast a crash of the host.
  void publish();

 private:
  std::filesystem::path numbered_name(int number) const;
  void remove_abandoned() const;
  /// `create` returns whether it has made a file of that name, and else leaves errno set.
  template <class Create>
  void take_name(const Create& create);
  bool has_its_name() const;

  std::filesystem::path target_;
  std::filesystem::path model_;
  std::filesystem::path name_;  // empty while it has none
  int descriptor_ = -1;
};

/// Gives the open file the mode and the group of `model`, if that exists.
void copy_permissions(const std::filesystem::path& model, int descriptor);

/// Returns once the names in the folder of `file` are on the disk.
void sync_folder_of(const std::filesystem::path& file);

}  // namespace posse
