#pragma once

#include <angelic/graph/detail/drive/scheduler.hpp>
#include <angelic/graph/detail/drive/this_thread.hpp>
#include <angelic/runtime/detail/strand_host.hpp>
#include <angelic/runtime/detail/tenancy.hpp>

#include <chrono>
#include <cstdint>
#include <memory>
#include <optional>
#include <utility>

namespace angelic::detail {

/// Runs an extraction on strands of an executor. Once closed it holds nothing of Asio's, so it may
/// outlive the context.
class strand_host final : public scheduler, public tenant {
 public:
  strand_host(std::shared_ptr<job> goals, const options& opts)
      : scheduler(std::move(goals), opts, true) {}

  ANGELIC_COLD static std::shared_ptr<extraction> open(const executor& where,
                                                       std::shared_ptr<job> goals,
                                                       const options& opts) {
    auto host = std::make_shared<strand_host>(goals, opts);
    goals->attach(host);
    host->asio_.emplace(where);
    host->tenants_ = tenants_of(where);
    host->until_closed_ = host;
    try {
      const std::lock_guard lock(host->mutex_);  // an eviction must find the entry
      const auto entry = host->tenants_->add(host);
      host->entry_ = entry ? *entry : throw cancelled(host->tenants_->why_closed());
    } catch (...) {
      host->until_closed_.reset();
      throw;
    }
    return host;
  }

  void evict(const char* why) noexcept override { cancel(why); }

 private:
  struct asio_objects {
    explicit asio_objects(const executor& on)
        : where(asio::prefer(on, asio::execution::outstanding_work.untracked)),
          work(asio::prefer(on, asio::execution::outstanding_work.tracked)) {}

    executor where;  // untracked, because idle strands keep a copy
    executor work;
    std::optional<asio::steady_timer> timer;
  };

  /// Works for a quantum, and then lets other handlers have the thread.
  struct lane {
    ANGELIC_COLD void operator()() {
      const bool again = host->work();
      try {
        again ? asio::post(on, lane(*this)) : host->tenants_->give_back(std::move(on));
      } catch (...) {
        host->fail(std::current_exception());
      }
    }

    std::shared_ptr<strand_host> host;
    strand on;
  };

  /// Most extractions end in their first handler, which by itself needs no strand.
  ANGELIC_COLD void request_worker() override {
    if (std::exchange(has_had_worker_, true)) return open_lane();
    asio::post(asio_->where, [host = until_closed_] { host->work_first(); });
  }

  ANGELIC_COLD void work_first() noexcept try {
    if (!work()) return;
    const std::lock_guard lock(mutex_);
    if (!is_closing_) open_lane();
  } catch (...) {
    fail(std::current_exception());
  }

  ANGELIC_COLD void open_lane() {
    const strand on = tenants_->take_strand(asio_->where);
    asio::post(on, lane{until_closed_, on});
  }

  /// Setting a timer takes system calls, and most extractions end long before their first beat. So
  /// the timer is made by a handler, which runs as soon as a thread is free to act on a beat.
  ANGELIC_COLD void request_beat(std::int64_t time) override {
    const bool is_first = !beat_at_;
    beat_at_ = time;
    if (asio_->timer) return set_timer();
    if (is_first) asio::post(asio_->where, [host = until_closed_] { host->make_timer(); });
  }

  ANGELIC_COLD void make_timer() noexcept try {
    const std::lock_guard lock(mutex_);
    if (is_closing_) return;
    asio_->timer.emplace(asio_->where);
    set_timer();
  } catch (...) {
    fail(std::current_exception());
  }

  ANGELIC_COLD void set_timer() {
    using clock = std::chrono::steady_clock;
    asio_->timer->expires_at(
        clock::time_point(std::chrono::ceil<clock::duration>(std::chrono::nanoseconds(*beat_at_))));
    asio_->timer->async_wait([host = until_closed_](const boost::system::error_code& replaced) {
      if (!replaced) host->beat();
    });
  }

  void closing() noexcept override {
    is_closing_ = true;
    tenants_->begin_to_leave(entry_);
  }

  void dismiss() noexcept override { asio_.reset(); }

  void closed() noexcept override {
    const auto alive = std::move(until_closed_);
    tenants_->remove(entry_);  // last: from here on the context may be destroyed
  }

  std::optional<asio_objects> asio_;
  std::shared_ptr<strand_host> until_closed_;  // itself, since nobody else may hold an idle one
  std::shared_ptr<tenant_register> tenants_;
  tenant_register::entry entry_;
  std::optional<std::int64_t> beat_at_;  // as last requested
  bool has_had_worker_ = false;
  bool is_closing_ = false;
};

ANGELIC_DECL std::shared_ptr<extraction> open_on_strands(const executor& where,
                                                         std::shared_ptr<job> goals,
                                                         const options& opts) {
  return strand_host::open(where, std::move(goals), opts);
}

ANGELIC_DECL std::shared_ptr<extraction> open_to_wait_for(const executor& where,
                                                          std::shared_ptr<job> goals,
                                                          const options& opts) {
  if (must_run_in_place(&context_of(where))) return open_on_this_thread(std::move(goals), opts);
  return strand_host::open(where, std::move(goals), opts);
}

}  // namespace angelic::detail
