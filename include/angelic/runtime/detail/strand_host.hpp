#pragma once

#include <angelic/graph/detail/scheduler.hpp>
#include <angelic/runtime/detail/asio.hpp>

#include <chrono>
#include <cstdint>
#include <list>
#include <memory>
#include <mutex>
#include <optional>
#include <utility>
#include <vector>

namespace angelic::detail {

/// The open extractions of one context. When the context shuts down it cancels them, so that their
/// futures fail and no other thread posts to it again.
class extraction_service final : public asio::execution_context::service {
 public:
  using key_type = extraction_service;
  using entry = std::list<std::shared_ptr<scheduler>>::iterator;
  static inline asio::execution_context::id id;

  explicit extraction_service(asio::execution_context& context) : service(context) {}

  entry add(std::shared_ptr<scheduler> extraction) {
    const std::lock_guard lock(mutex_);
    if (shut_down_) throw cancelled(reason);
    return open_.insert(open_.end(), std::move(extraction));
  }

  void remove(entry position) noexcept {
    const std::lock_guard lock(mutex_);
    open_.erase(position);
  }

 private:
  static constexpr const char* reason = "cancelled: the execution context was destroyed";

  void shutdown() override {
    for (;;) {
      std::unique_lock lock(mutex_);
      shut_down_ = true;
      if (open_.empty()) return;
      const std::shared_ptr<scheduler> extraction = open_.front();
      lock.unlock();
      extraction->cancel(reason);
    }
  }

  std::mutex mutex_;
  std::list<std::shared_ptr<scheduler>> open_;
  bool shut_down_ = false;
};

/// The strand on which this thread is evaluating, if any.
inline constinit thread_local const strand* current_strand = nullptr;

/// Runs an extraction on strands of an executor. Once closed it holds nothing of Asio's, so it may
/// outlive the context.
class strand_host final : public scheduler {
 public:
  strand_host(std::shared_ptr<job> goals, const options& opts)
      : scheduler(std::move(goals), opts, true) {}

  /// An extraction that is ready to `start`, and counts as work of the context until it ends.
  static std::shared_ptr<scheduler> open(const executor& where, std::shared_ptr<job> goals,
                                         const options& opts) {
    auto host = std::make_shared<strand_host>(std::move(goals), opts);
    // Services shut down newest first. The timer and the strand bring theirs in before ours.
    host->asio_.emplace(where);
    host->service_ =
        &asio::use_service<extraction_service>(asio::query(where, asio::execution::context));
    host->entry_ = host->service_->add(host);
    return host;
  }

 private:
  struct asio_objects {
    explicit asio_objects(const executor& on)
        : where(on),
          work(asio::prefer(on, asio::execution::outstanding_work.tracked)),
          timer(on),
          idle{strand(on)} {}

    executor where;
    executor work;
    asio::steady_timer timer;
    std::vector<strand> idle;
  };

  /// Works for a quantum, and then lets other handlers have the thread.
  struct lane {
    void operator()() {
      const strand* outer = std::exchange(current_strand, &on);
      const bool again = host->work();
      current_strand = outer;
      try {
        again ? asio::post(on, lane(*this)) : host->reuse(std::move(on));
      } catch (...) {
        host->fail(std::current_exception());
      }
    }

    std::shared_ptr<strand_host> host;
    strand on;
  };

  std::shared_ptr<strand_host> self() {
    return std::static_pointer_cast<strand_host>(shared_from_this());
  }

  void reuse(strand&& on) {
    const std::lock_guard lock(mutex_);
    if (asio_) asio_->idle.push_back(std::move(on));
  }

  void request_worker() override {
    if (asio_->idle.empty()) asio_->idle.emplace_back(asio_->where);
    const strand on = std::move(asio_->idle.back());
    asio_->idle.pop_back();
    asio::post(on, lane{self(), on});
  }

  void request_beat(std::int64_t time) override {
    using clock = std::chrono::steady_clock;
    asio_->timer.expires_at(
        clock::time_point(std::chrono::ceil<clock::duration>(std::chrono::nanoseconds(time))));
    asio_->timer.async_wait([host = self()](const boost::system::error_code& replaced) {
      if (!replaced) host->beat();
    });
  }

  void closed() noexcept override {
    asio_.reset();
    service_->remove(entry_);  // last: from here on the context may be destroyed
  }

  std::optional<asio_objects> asio_;
  extraction_service* service_ = nullptr;
  extraction_service::entry entry_;
};

}  // namespace angelic::detail
