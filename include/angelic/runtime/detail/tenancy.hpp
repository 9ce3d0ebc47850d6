#pragma once

// Nothing of ours may use an execution context, or destroy a strand of it, after it has gone.

#include <angelic/graph/detail/step/foreign.hpp>
#include <angelic/graph/errors.hpp>
#include <angelic/runtime/detail/asio.hpp>
#include <angelic/runtime/detail/defunct.hpp>

#include <concepts>
#include <condition_variable>
#include <cstddef>
#include <list>
#include <memory>
#include <mutex>
#include <optional>
#include <thread>
#include <utility>
#include <vector>

namespace angelic::detail {

/// Something that holds on to a context, and may outlive it.
class tenant {
 public:
  /// The context is going away: begin to let go of it, and leave its register when done.
  virtual void evict(const char* why) noexcept = 0;

 protected:
  ~tenant() = default;
};

/// The tenants of one context, and its idle strands. They share it, so it outlives the context.
class tenant_register {
  struct record {
    std::weak_ptr<tenant> who;
    std::thread::id leaving_on{};
  };

 public:
  using entry = std::list<record>::iterator;

  /// Empty if the context is going away.
  ANGELIC_COLD std::optional<entry> add(std::weak_ptr<tenant> who) {
    const std::lock_guard lock(mutex_);
    if (why_closed_ != nullptr) return std::nullopt;
    return records_.insert(records_.end(), {std::move(who)});
  }

  /// This thread is about to let go for a tenant. If that destroys the context, because the tenant
  /// owned it, the shutdown must not wait for itself.
  void begin_to_leave(entry e) noexcept {
    const std::lock_guard lock(mutex_);
    e->leaving_on = std::this_thread::get_id();
  }

  void remove(entry e) noexcept {
    const std::lock_guard lock(mutex_);
    if (e == unevicted_) ++unevicted_;
    records_.erase(e);
    if (why_closed_ != nullptr) left_.notify_all();
  }

  /// Why no tenant is taken any more, or null.
  [[nodiscard]] const char* why_closed() noexcept {
    const std::lock_guard lock(mutex_);
    return why_closed_;
  }

  ANGELIC_COLD void evict_all(const char* why) noexcept {
    std::vector<strand> idle;
    std::unique_lock lock(mutex_);
    if (why_closed_ != nullptr) return;
    why_closed_ = why;
    idle.swap(idle_);
    for (unevicted_ = records_.begin(); unevicted_ != records_.end();) {
      auto who = unevicted_++->who.lock();
      lock.unlock();
      if (who) std::exchange(who, nullptr)->evict(why);
      lock.lock();
    }
  }

  /// Waits for the tenants that other threads are still winding up.
  ANGELIC_COLD void wait_until_vacant() noexcept {
    std::unique_lock lock(mutex_);
    for (auto r = records_.begin(); r != records_.end();) {
      if (r++->leaving_on == std::this_thread::get_id()) continue;
      left_.wait(lock);
      r = records_.begin();
    }
  }

  /// A strand of `where` that nobody is using. Making one takes a lock on the whole context.
  ANGELIC_COLD strand take_strand(const executor& where) {
    std::unique_lock lock(mutex_);
    for (std::size_t i = idle_.size(); i-- > 0;) {
      if (idle_[i].get_inner_executor() != where) continue;
      std::swap(idle_[i], idle_.back());
      strand found = std::move(idle_.back());
      idle_.pop_back();
      return found;
    }
    lock.unlock();
    return strand(where);
  }

  ANGELIC_COLD void give_back(strand on) {
    const std::lock_guard lock(mutex_);
    if (why_closed_ != nullptr) return;
    if (idle_.size() < max_idle) return idle_.push_back(std::move(on));
    std::swap(idle_[++replaced_ % max_idle], on);
  }

 private:
  static constexpr std::size_t max_idle = 64;

  std::mutex mutex_;
  std::condition_variable left_;
  std::list<record> records_;
  entry unevicted_ = records_.end();
  std::vector<strand> idle_;
  std::size_t replaced_ = 0;
  const char* why_closed_ = nullptr;
};

inline asio::execution_context& context_of(const executor& where) {
  return asio::query(where, asio::execution::context);
}

ANGELIC_DECL const std::shared_ptr<tenant_register>& tenants_of(const executor& where);

/// An executor, and a `Cargo` that may use its context, both kept only until that shuts down.
template <std::move_constructible Cargo>
class context_bound : public tenant {
 public:
  /// While one of these is held, the context's shutdown waits. So hold it only briefly.
  class contents {
   public:
    contents(executor where, Cargo&& cargo, std::shared_ptr<tenant_register> tenants)
        : tenants_(std::move(tenants)), where_(std::move(where)), cargo_(std::move(cargo)) {}
    contents(const contents&) = delete;
    contents& operator=(const contents&) = delete;
    ~contents() {
      if (entry_) tenants_->begin_to_leave(*entry_);
      where_.reset();  // first, since the cargo may own the context
      cargo_.reset();
      if (entry_) tenants_->remove(*entry_);
    }

    [[nodiscard]] const executor& where() const noexcept { return *where_; }
    [[nodiscard]] Cargo& cargo() noexcept { return *cargo_; }

   private:
    friend context_bound;
    std::shared_ptr<tenant_register> tenants_;
    std::optional<tenant_register::entry> entry_;
    std::optional<executor> where_;
    std::optional<Cargo> cargo_;
  };

  /// Call once, with a handle that owns this object.
  void bind(std::weak_ptr<tenant> self, executor where, Cargo cargo) {
    tenants_ = tenants_of(where);
    auto made = std::make_shared<contents>(std::move(where), std::move(cargo), tenants_);
    const std::lock_guard lock(mutex_);
    made->entry_ = tenants_->add(std::move(self));
    if (made->entry_) contents_ = std::move(made);
  }

  /// Null once the context is going away.
  [[nodiscard]] std::shared_ptr<contents> try_hold() const noexcept {
    const std::lock_guard lock(mutex_);
    return contents_;
  }

  /// Null until then.
  [[nodiscard]] const char* why_closed() const noexcept { return tenants_->why_closed(); }

  /// Throws `cancelled` once the context is going away.
  [[nodiscard]] std::shared_ptr<contents> hold() const {
    auto held = try_hold();
    if (!held) throw cancelled(why_closed());
    if (is_left_behind(&context_of(held->where()))) throw left_behind();
    return held;
  }

  void evict(const char* /*why*/) noexcept override {
    std::shared_ptr<contents> last;
    const std::lock_guard lock(mutex_);
    last.swap(contents_);
  }

 protected:
  ~context_bound() = default;

 private:
  mutable std::mutex mutex_;
  std::shared_ptr<tenant_register> tenants_;
  std::shared_ptr<contents> contents_;
};

/// An executor that is safe to destroy after its context.
class bound_executor final : public context_bound<std::nullptr_t> {
 public:
  static std::shared_ptr<bound_executor> make(executor where) {
    auto made = std::make_shared<bound_executor>();
    made->bind(made, std::move(where), nullptr);
    return made;
  }
};

}  // namespace angelic::detail

#ifdef ANGELIC_DEFINE_RUNTIME
#include <angelic/runtime/detail/tenancy.ipp>
#endif
