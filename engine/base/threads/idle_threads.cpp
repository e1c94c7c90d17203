#include "engine/base/threads/idle_threads.hpp"

#include <new>

#ifndef RETORT_PLAIN_THREADS
#include <tbb/global_control.h>
#endif

namespace retort {

void end_idle_threads() {
#ifndef RETORT_PLAIN_THREADS
  tbb::task_scheduler_handle scheduler{tbb::attach{}};
  tbb::finalize(scheduler, std::nothrow);
#endif
}

}  // namespace retort
