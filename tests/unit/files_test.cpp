// Drafts and leases, also as they work on file systems without nameless files or locks.
#include <fcntl.h>
#include <gtest/gtest.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <set>

#include "base/draft.hpp"
#include "base/lease.hpp"

namespace posse::testing {
namespace {

class InFolder : public ::testing::Test {
 protected:
  using Names = std::set<std::string>;

  InFolder() { std::filesystem::create_directory(folder); }
  ~InFolder() override { std::filesystem::remove_all(folder); }

  Names names() const {
    Names found;
    for (const auto& entry : std::filesystem::directory_iterator(folder))
      found.insert(entry.path().filename());
    return found;
  }
  void make_old(const std::string& name) const {
    last_write_time(folder / name, last_write_time(folder / name) - std::chrono::hours(1));
  }
  std::string content() const {
    std::ifstream stream(file);
    return {std::istreambuf_iterator<char>(stream), {}};
  }
  /// As a holder on another host writes it.
  void sign_elsewhere(int count) const {
    std::ofstream(file) << "posse-lock node7 41 other-boot 5 9.5 " << count << "\n";
  }

  std::filesystem::path folder = ::testing::TempDir() + "posse-files-" + std::to_string(getpid());
  std::filesystem::path file = folder / "f";
};

using Drafts = InFolder;
using Leases = InFolder;

TEST_F(Drafts, RemoveOnlyThoseThatAreOldAndNotInUse) {
  Draft in_use(file, file, Draft::Naming::AtOnce);
  for (const char* name : {"f.posse-2.tmp", "f.posse-4.tmp", "f.17.tmp"})
    std::ofstream(folder / name) << "part";
  for (const char* name : {"f.posse-1.tmp", "f.posse-4.tmp", "f.17.tmp"}) make_old(name);
  {
    const Draft later(file, file, Draft::Naming::AtOnce);
    EXPECT_EQ(names(), (Names{"f.posse-1.tmp", "f.posse-2.tmp", "f.posse-3.tmp", "f.17.tmp"}));
  }
  ASSERT_EQ(write_all(in_use.descriptor(), "whole"), 0);
  in_use.publish();
  EXPECT_EQ(names(), (Names{"f", "f.posse-2.tmp", "f.17.tmp"}));
  EXPECT_EQ(content(), "whole");
}

TEST_F(Drafts, NeverPublishAnotherThatHasTakenTheirName) {
  Draft draft(file, file, Draft::Naming::AtOnce);
  std::filesystem::remove(folder / "f.posse-1.tmp");
  std::ofstream(folder / "f.posse-1.tmp") << "part";
  EXPECT_THROW(draft.publish(), std::system_error);
  EXPECT_EQ(names(), Names{"f.posse-1.tmp"});
}

TEST_F(Drafts, FitBesideTheLongestName) {
  const std::string name(255, 'n');
  Draft(folder / name, folder / name).publish();
  EXPECT_EQ(names(), Names{name});
}

const Impatience kPatient = [] { return false; };

TEST_F(Leases, HaveOneHolderAtATime) {
  std::optional<Lease> first(std::in_place, file);
  ASSERT_TRUE(first->take(kPatient));
  EXPECT_THROW(Lease(file).take(kPatient), Lease::Taken);
  EXPECT_TRUE(first->is_held());
  first.reset();
  EXPECT_EQ(names(), Names());
}

TEST_F(Leases, AreRefusedWhileAHolderElsewhereShowsLife) {
  sign_elsewhere(1);
  try {
    Lease(file).take([&] { return sign_elsewhere(2), false; });
    ADD_FAILURE();
  } catch (const Lease::Taken& taken) {
    EXPECT_EQ(taken.holder, "process 41 on node7");
  }
  EXPECT_FALSE(Lease(file).take([] { return true; }));
  EXPECT_TRUE(content().starts_with("posse-lock node7"));
}

TEST_F(Leases, PassFromASilentHolderAndThenShowLife) {
  sign_elsewhere(1);
  Lease lease(file, 0.1);
  ASSERT_TRUE(lease.take(kPatient));
  const std::string first = content();
  for (int i = 0; i < 60'000 && content() == first; ++i) usleep(1000);
  EXPECT_NE(content(), first);
  EXPECT_TRUE(lease.is_held());
}

TEST_F(Leases, AreLostToWhoeverHasTakenThemOver) {
  {
    Lease lease(file, 1000);
    ASSERT_TRUE(lease.take(kPatient));
    sign_elsewhere(1);
    EXPECT_FALSE(lease.is_held());
  }
  EXPECT_TRUE(content().starts_with("posse-lock node7"));
}

TEST_F(Leases, LeaveAForeignFileAlone) {
  std::ofstream(file) << "notes";
  EXPECT_THROW(Lease(file, 0).take(kPatient), UserError);
  EXPECT_EQ(content(), "notes");
}

}  // namespace
}  // namespace posse::testing
