#pragma once

#include <angelic/runtime/keep_running.hpp>

namespace angelic::detail {

/// However the extraction ends, its result is `x` itself. So if the context goes away, whoever
/// needs the value carries on from where it stopped.
class background_work final : public foreign_work, public job {
 public:
  explicit background_work(ref x) : x_(ref::adopt(x.take())) { may_be_cancelled = true; }

  void abandon() noexcept override {
    const auto running = running_.lock();
    if (running && forks_at_creation_ == forks_so_far()) running->cancel("cancelled");
  }

 private:
  void start(std::stop_token /*unused*/) override {
    if (forks_at_creation_ != forks_so_far()) throw left_behind();
  }

  void attach(const std::shared_ptr<extraction>& running) override {
    running_ = running;
    goal_ = unwrap(seq(wrap<D>(ref(x_)), nil()));
  }

  bool next_goal(ref& goal, place& /*unused*/) override {
    if (!goal_) return false;
    goal = std::move(goal_);
    return true;
  }

  verdict accept(node* /*unused*/, ref& /*unused*/, place& /*unused*/) override {
    return verdict::complete;
  }

  void finish(std::exception_ptr /*unused*/) noexcept override {
    goal_ = {};
    complete(std::move(x_));
  }

  ref x_;
  ref goal_;
  std::weak_ptr<extraction> running_;
  const unsigned forks_at_creation_ = forks_so_far();
};

ANGELIC_DECL ref run_in_background(const executor& where, ref x) {
  const auto work = std::make_shared<background_work>(std::move(x));
  ref result = make_foreign(work);
  open_on_strands(where, work, {})->start();
  return result;
}

}  // namespace angelic::detail
