#include "engine/fiber.hpp"

#include <boost/context/fiber.hpp>
#include <boost/context/protected_fixedsize_stack.hpp>
#include <cassert>
#include <exception>
#include <thread>
#include <utility>

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/common_interface_defs.h>
#endif

namespace posse {
namespace {

namespace context = boost::context;

constexpr size_t kStackBytes = size_t{2} << 20;

struct StackBounds {
  const void* bottom = nullptr;
  size_t size = 0;
};

// AddressSanitizer has to be told of each change of stack.
#ifdef __SANITIZE_ADDRESS__
void leave_for(const StackBounds& to, void** save) {
  __sanitizer_start_switch_fiber(save, to.bottom, to.size);
}
void arrive_from(StackBounds& from, void* saved) {
  __sanitizer_finish_switch_fiber(saved, &from.bottom, &from.size);
}
#else
void leave_for(const StackBounds& /*to*/, void** /*save*/) {}
void arrive_from(StackBounds& /*from*/, void* /*saved*/) {}
#endif

/// Switches to `other`, whose stack is `bounds`, and returns when it switches back.
void switch_to(context::fiber& other, StackBounds& bounds) {
  void* saved = nullptr;
  leave_for(bounds, &saved);
  other = std::move(other).resume();
  arrive_from(bounds, saved);
}

}  // namespace

struct Fiber::State {
  std::function<void()> body;
  context::fiber inside;
  context::fiber outside;
  StackBounds inside_stack;
  StackBounds outside_stack;
  std::exception_ptr error;
  std::thread::id thread;  // on which the body began

  context::fiber enter(context::fiber&& caller) {
    arrive_from(outside_stack, nullptr);
    outside = std::move(caller);
    try {
      body();
    } catch (...) {
      error = std::current_exception();
    }
    leave_for(outside_stack, nullptr);
    return std::move(outside);
  }

  void create() {
    thread = std::this_thread::get_id();
    context::protected_fixedsize_stack allocator(kStackBytes);
    const context::stack_context stack = allocator.allocate();
    inside_stack = {static_cast<char*>(stack.sp) - stack.size, stack.size};
    inside = context::fiber(std::allocator_arg, context::preallocated(stack.sp, stack.size, stack),
                            allocator,
                            [this](context::fiber&& caller) { return enter(std::move(caller)); });
  }
};

Fiber::Fiber(std::function<void()> body) : state_(std::make_unique<State>()) {
  state_->body = std::move(body);
}

Fiber::~Fiber() { assert(!paused()); }

void Fiber::resume() {
  if (!paused()) state_->create();
  assert(paused() && state_->thread == std::this_thread::get_id());
  switch_to(state_->inside, state_->inside_stack);
  if (state_->error) std::rethrow_exception(std::exchange(state_->error, nullptr));
}

void Fiber::pause() { switch_to(state_->outside, state_->outside_stack); }

bool Fiber::paused() const { return static_cast<bool>(state_->inside); }

}  // namespace posse
