#pragma once

#include <angelic/graph/detail/drive/copier.hpp>
#include <angelic/graph/detail/drive/job.hpp>
#include <angelic/graph/detail/step/failure.hpp>
#include <angelic/graph/errors.hpp>
#include <angelic/graph/options.hpp>

#include <cstddef>
#include <cstdint>
#include <exception>
#include <mutex>
#include <optional>
#include <utility>

namespace angelic::detail {

enum class wanted : std::uint8_t { everything, what_arrives };

/// Extracts an element of data(a), or an approximation of one.
class data_job : public job {
 public:
  data_job(ref source, const options& opts, wanted want)
      : source_(std::move(source)),
        max_depth_(opts.max_depth),
        want_(want),
        keeps_reasons_(opts.keep_reasons) {
    copy_.emplace(max_depth_);
  }

  bool next_goal(ref& goal, place& where) final {
    const std::lock_guard lock(mutex_);
    if (std::exchange(started_, true)) return copy_->next(goal, where);
    goal = ref::adopt(max_depth_ == 0 ? nil_node() : source_.take());
    where = copy_->open_root();
    return true;
  }

  verdict accept(node* head, ref& goal, place& where) final {
    const ref finished = std::move(goal);
    const bool failed = tag_of(head) == tag::failed;
    if (failed && want_ == wanted::everything) std::rethrow_exception(error_of(head));
    const std::lock_guard lock(mutex_);
    if (closed_) return verdict::idle;
    if (failed || max_depth_ == 0) {
      copy_->skip(where, failed && keeps_reasons_ ? head : bottom_node());
    } else {
      copy_->fill(head, where);
    }
    if (copy_->next(goal, where)) return verdict::more;
    return copy_->is_complete() ? verdict::complete : verdict::idle;
  }

  ANGELIC_COLD void finish(std::exception_ptr error) noexcept final {
    {
      const std::lock_guard lock(mutex_);
      closed_ = true;
    }
    if (error && want_ == wanted::what_arrives && is_a_limit(error)) error = nullptr;
    ref result = error ? ref() : copy_->take();
    copy_.reset();
    source_ = {};
    deliver(std::move(error), std::move(result));
  }

 private:
  /// Called once, with an error or a result.
  virtual void deliver(std::exception_ptr error, ref result) noexcept = 0;

  ANGELIC_COLD static bool is_a_limit(const std::exception_ptr& error) noexcept {
    try {
      std::rethrow_exception(error);
    } catch (const cancelled&) {
      return false;
    } catch (const no_answer&) {
      return true;
    } catch (...) {
      return false;
    }
  }

  std::mutex mutex_;
  ref source_;
  std::optional<copier> copy_;
  std::size_t max_depth_;
  wanted want_;
  bool keeps_reasons_;
  bool started_ = false;
  bool closed_ = false;
};

}  // namespace angelic::detail
