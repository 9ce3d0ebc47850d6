#pragma once

#include <angelic/runtime/time.hpp>

namespace angelic::detail {

/// It cancels the timer itself, which works before Boost 1.77 too.
struct begin_timer {
  void operator()(const std::shared_ptr<async_attempt>& attempt) const {
    const auto timer = std::make_shared<asio::steady_timer>(attempt->on, time);
    attempt->own_cancellation = [timer] { timer->cancel(); };
    timer->async_wait([attempt](const boost::system::error_code& aborted) {
      attempt->end(aborted ? ref() : ref::adopt(nil_node()));
    });
  }

  std::chrono::steady_clock::time_point time;
};

class timer_work final : public async_work<begin_timer> {
 public:
  explicit timer_work(std::chrono::steady_clock::time_point time) noexcept : time_(time) {}

 private:
  void poll() noexcept override {
    if (std::chrono::steady_clock::now() >= time_) complete(ref::adopt(nil_node()));
  }

  std::chrono::steady_clock::time_point time_;
};

ANGELIC_DECL lazy<unit> timer_at(executor where, std::chrono::steady_clock::time_point time) {
  return wrap<unit>(
      make_async(std::make_shared<timer_work>(time), std::move(where), begin_timer{time}));
}

}  // namespace angelic::detail
