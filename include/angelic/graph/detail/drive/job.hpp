#pragma once

#include <angelic/graph/detail/heap/ref.hpp>

#include <cstddef>
#include <cstdint>
#include <exception>
#include <memory>

namespace angelic::detail {

class extraction;

/// Where in the result a head belongs.
struct place {
  node** slot = nullptr;
  std::size_t depth = 0;
};

/// What an extraction is for. The scheduler finds heads and resolves Ambs; the job says which heads
/// it wants, and what becomes of them.
class job {
 public:
  enum class verdict : std::uint8_t {
    more,      // the goal and its place have been replaced with the next
    idle,      // nothing is left for the caller, but others are still at work
    complete,  // the job has all that it wants
  };

  job() = default;
  job(const job&) = delete;
  job& operator=(const job&) = delete;
  virtual ~job() = default;

  /// Called first, while no other thread knows of the extraction.
  virtual void attach(const std::shared_ptr<extraction>& /*running*/) {}

  /// Hands out a goal that nobody is working on, if there is one.
  virtual bool next_goal(ref& goal, place& where) = 0;

  /// Takes the head, other than Amb, that `goal` has led to and keeps alive. Throwing ends the
  /// extraction.
  virtual verdict accept(node* head, ref& goal, place& where) = 0;

  /// Called exactly once, perhaps while another thread is in `accept`. `error` is null on success.
  virtual void finish(std::exception_ptr error) noexcept = 0;

  /// Whether it has a way of its own to cancel the extraction. Set by `attach` at the latest.
  bool may_be_cancelled = false;
};

}  // namespace angelic::detail
