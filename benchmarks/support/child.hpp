#pragma once

#include <fcntl.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <fstream>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "harness.hpp"

extern char** environ;

namespace bench {

/// Another program, which is killed if it still runs when this object goes.
class child {
 public:
  enum class output { discarded, piped };

  child(std::vector<std::string> words, output where) {
    std::array<int, 2> ends{-1, -1};
    if (where == output::discarded) ends[1] = open("/dev/null", O_WRONLY);
    check(where == output::piped ? pipe(ends.data()) == 0 : ends[1] >= 0, "cannot open an output");
    std::vector<char*> argv(words.size() + 1);
    for (std::size_t i = 0; i < words.size(); ++i) argv[i] = words[i].data();

    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    if (ends[0] >= 0) posix_spawn_file_actions_addclose(&actions, ends[0]);
    const int error = posix_spawn(&id_, argv[0], &actions, nullptr, argv.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    pipe_ = ends[0];
    if (error != 0 && pipe_ >= 0) close(pipe_);
    check(error == 0, ("cannot run " + words[0]).c_str());
  }
  child(const child&) = delete;
  child& operator=(const child&) = delete;
  ~child() {
    if (id_ != 0 && kill(id_, SIGKILL) == 0) waitpid(id_, nullptr, 0);
    if (pipe_ >= 0) close(pipe_);
  }

  /// The next of its output, valid until the next call. Empty at the end.
  std::string_view read() {
    const ssize_t size = ::read(pipe_, buffer_.data(), buffer_.size());
    check(size >= 0, "cannot read the program's output");
    return {buffer_.data(), static_cast<std::size_t>(size)};
  }

  /// Its peak resident size so far, where Linux tells. The figure from `wait4` is no use: it starts
  /// from that of the parent.
  [[nodiscard]] std::optional<double> peak_mebibytes() const {
    std::ifstream status("/proc/" + std::to_string(id_) + "/status");
    double kibibytes = 0;
    for (std::string word; status >> word;) {
      if (word == "VmHWM:" && status >> kibibytes) return kibibytes / 1024;
    }
    return std::nullopt;
  }

  /// Waits for it to succeed, and gives the CPU seconds that it and its own children took.
  double wait() {
    int status = 0;
    rusage used{};
    check(wait4(std::exchange(id_, 0), &status, 0, &used) > 0 && status == 0, "the program failed");
    return static_cast<double>(used.ru_utime.tv_sec + used.ru_stime.tv_sec) +
           1e-6 * static_cast<double>(used.ru_utime.tv_usec + used.ru_stime.tv_usec);
  }

 private:
  pid_t id_ = 0;
  int pipe_ = -1;
  std::string buffer_ = std::string(65'536, '\0');
};

}  // namespace bench
