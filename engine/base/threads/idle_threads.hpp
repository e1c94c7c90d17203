// Threads outlive the `Workers` that started them, to serve the next. A process that forks ends them first.
#pragma once

namespace retort {

/// A child process has none of its parent's threads, and would otherwise count on them. While some `Workers`
/// that has used threads is alive, this does nothing.
void end_idle_threads();

}  // namespace retort
