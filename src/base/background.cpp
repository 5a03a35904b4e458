#include "base/background.hpp"

#include <cassert>
#include <system_error>
#include <utility>

#include "base/memory_grant.hpp"

namespace posse {

Background::~Background() {
  {
    const std::lock_guard lock(mutex_);
    closing_ = true;
  }
  changed_.notify_all();
  if (thread_.joinable()) thread_.join();
}

void Background::start(std::function<void()> task) {
  try {
    if (!thread_.joinable()) thread_ = std::thread(&Background::serve, this);
  } catch (const std::system_error&) {
    if (memory_ulimits().empty()) throw;
    throw std::bad_alloc();  // no room for its stack
  }
  {
    const std::lock_guard lock(mutex_);
    assert(!task_);
    task_ = std::move(task);
  }
  changed_.notify_all();
}

bool Background::wait(double seconds) {
  std::unique_lock lock(mutex_);
  const auto ended = [&] { return !task_; };
  if (!changed_.wait_for(lock, std::chrono::duration<double>(seconds), ended)) return false;
  if (error_) std::rethrow_exception(std::exchange(error_, nullptr));
  return true;
}

void Background::serve() {
  std::unique_lock lock(mutex_);
  for (;;) {
    changed_.wait(lock, [&] { return task_ || closing_; });
    if (!task_) return;
    lock.unlock();
    try {
      task_();
    } catch (...) {
      error_ = std::current_exception();
    }
    lock.lock();
    task_ = nullptr;
    changed_.notify_all();
  }
}

}  // namespace posse
