#pragma once

// What the rest of the library sees of a scheduler, so that it need not compile one.

#include <angelic/detail/config.hpp>
#include <angelic/graph/detail/drive/job.hpp>
#include <angelic/graph/options.hpp>

#include <cstdint>
#include <exception>
#include <memory>

namespace angelic::detail {

/// One job being run. Any thread may call any member.
class extraction {
 public:
  /// Call once. On the calling thread it returns when the job has been told to finish.
  virtual void start() noexcept = 0;
  virtual void fail(const std::exception_ptr& error) noexcept = 0;
  virtual void cancel(const char* why) noexcept = 0;
  [[nodiscard]] virtual std::uint64_t steps() = 0;

 protected:
  ~extraction() = default;
};

}  // namespace angelic::detail
