#pragma once

#include <angelic/graph/detail/drive/scheduler.hpp>
#include <angelic/runtime/detail/asio.hpp>
#include <angelic/runtime/detail/extraction_service.hpp>

#include <chrono>
#include <cstdint>
#include <memory>
#include <optional>
#include <utility>

namespace angelic::detail {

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
    // Services shut down newest first. The timer brings its own in before ours.
    host->asio_.emplace(where);
    host->service_ =
        &asio::use_service<extraction_service>(asio::query(where, asio::execution::context));
    host->entry_ = host->service_->add(host);
    return host;
  }

 private:
  struct asio_objects {
    explicit asio_objects(const executor& on)
        : where(asio::prefer(on, asio::execution::outstanding_work.untracked)),
          work(asio::prefer(on, asio::execution::outstanding_work.tracked)),
          timer(on) {}

    executor where;  // untracked, because idle strands keep a copy
    executor work;
    asio::steady_timer timer;
  };

  /// Works for a quantum, and then lets other handlers have the thread.
  struct lane {
    void operator()() {
      const strand* outer = std::exchange(current_strand, &on);
      const bool again = host->work();
      current_strand = outer;
      try {
        again ? asio::post(on, lane(*this)) : host->service_->give_back(std::move(on));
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

  void request_worker() override {
    const strand on = service_->take_strand(asio_->where);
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
