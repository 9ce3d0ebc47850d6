#pragma once

#include <angelic/graph/detail/drive/scheduler.hpp>
#include <angelic/runtime/detail/asio.hpp>

#include <cstddef>
#include <iterator>
#include <list>
#include <memory>
#include <mutex>
#include <utility>
#include <vector>

namespace angelic::detail {

/// The open extractions of one context, and its idle strands. When the context shuts down it
/// cancels them, so that their futures fail and no other thread posts to it again.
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

  /// A strand of `where` that nobody is using. Making one takes a lock on the whole context.
  strand take_strand(const executor& where) {
    std::unique_lock lock(mutex_);
    for (auto idle = idle_.rbegin(); idle != idle_.rend(); ++idle) {
      if (idle->get_inner_executor() != where) continue;
      strand found = std::move(*idle);
      idle_.erase(std::next(idle).base());
      return found;
    }
    lock.unlock();
    return strand(where);
  }

  void give_back(strand&& on) {
    const std::lock_guard lock(mutex_);
    if (shut_down_) return;
    if (idle_.size() == max_idle) idle_.erase(idle_.begin());
    idle_.push_back(std::move(on));
  }

 private:
  static constexpr std::size_t max_idle = 64;
  static constexpr const char* reason = "cancelled: the execution context was destroyed";

  void shutdown() override {
    for (;;) {
      std::unique_lock lock(mutex_);
      shut_down_ = true;
      idle_.clear();
      if (open_.empty()) return;
      const std::shared_ptr<scheduler> extraction = open_.front();
      lock.unlock();
      extraction->cancel(reason);
    }
  }

  std::mutex mutex_;
  std::list<std::shared_ptr<scheduler>> open_;
  std::vector<strand> idle_;
  bool shut_down_ = false;
};

}  // namespace angelic::detail
