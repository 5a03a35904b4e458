#include "base/background.hpp"

#include <cassert>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>
#include <utility>

#include "base/memory_grant.hpp"

namespace posse {

struct Background::State {
  void serve() {
    std::unique_lock lock(mutex);
    for (;;) {
      changed.wait(lock, [&] { return task || closing; });
      if (!task) return;
      lock.unlock();
      try {
        task();
      } catch (...) {
        error = std::current_exception();
      }
      lock.lock();
      task = nullptr;
      changed.notify_all();
    }
  }

  std::mutex mutex;
  std::condition_variable changed;
  std::function<void()> task;  // set until it has ended
  std::exception_ptr error;
  bool closing = false;
  std::thread thread;
};

Background::Background() : state_(std::make_unique<State>()) {}

Background::~Background() {
  {
    const std::lock_guard lock(state_->mutex);
    state_->closing = true;
  }
  state_->changed.notify_all();
  if (state_->thread.joinable()) state_->thread.join();
}

void Background::start(std::function<void()> task) {
  try {
    if (!state_->thread.joinable()) state_->thread = std::thread(&State::serve, state_.get());
  } catch (const std::system_error&) {
    if (memory_ulimits().empty()) throw;
    throw std::bad_alloc();  // no room for its stack
  }
  {
    const std::lock_guard lock(state_->mutex);
    assert(!state_->task);
    state_->task = std::move(task);
  }
  state_->changed.notify_all();
}

bool Background::wait(double seconds) {
  std::unique_lock lock(state_->mutex);
  const auto ended = [&] { return !state_->task; };
  if (!state_->changed.wait_for(lock, std::chrono::duration<double>(seconds), ended)) return false;
  if (state_->error) std::rethrow_exception(std::exchange(state_->error, nullptr));
  return true;
}

}  // namespace posse
