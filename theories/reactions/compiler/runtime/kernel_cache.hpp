// The kernels of one stage. Each is compiled when it is first needed, and so are the indexes that it
// searches.
#pragma once

#include <deque>
#include <map>
#include <optional>

#include <absl/container/flat_hash_map.h>

#include "theories/reactions/compiler/code/worker.hpp"
#include "theories/reactions/compiler/lowering/kernel.hpp"
#include "theories/reactions/compiler/native/native.hpp"

namespace retort::compiled {

/// See lowering/kernels.hpp for what each does.
class KernelCache {
 public:
  KernelCache(const Worker& worker, const Plan& plan, Store& store, Ports& ports, Workers& workers,
              bool portable);

  // A join is known by its address, so it must be one of the plan's.
  const Routine& admission(std::size_t relation, bool hinted);
  const Routine& hinting(std::size_t relation);
  const Routine& visit(const Join& join, Purpose purpose);
  /// Offers the driver if it passes the tests of the join's first level.
  const Routine& driver_test(const Join& join);
  const Routine& pursuit(std::size_t relation);
  const Routine& entry(std::size_t relation);
  const Routine& replay(const Join& join);
  /// One that the caller lowers, and knows by this address.
  const Routine& other(const void* name, const std::function<void(const Stage&, Routine&)>& lower);

  /// In all the routines so far.
  std::size_t instructions() const;

 private:
  /// A routine is known by what it works on, and its number among the variants for that.
  using Name = std::pair<const void*, int>;
  template <typename Lower>
  const Routine& find_or_compile(Name name, Lower lower);

  std::deque<Routine> routines_;
  Functions functions_;
  Entries entries_{routines_};
  Stage stage_;
  std::optional<NativeCode> native_;
  absl::flat_hash_map<Name, const Routine*> known_;
};

}  // namespace retort::compiled
