// The inputs of bench/reactions.py. Rows are built in braces, which fix the order of the random draws.

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <map>
#include <set>

#include <fmt/ranges.h>

#include "bench/peers/loops/random.hpp"
#include "bench/peers/loops/text.hpp"
#include "bench/peers/loops/workloads.hpp"

namespace retort::loops {
namespace {

class RelationWriter {
 public:
  explicit RelationWriter(Number size) : size_(size) {}

  /// A random directed graph, with three edges to a node.
  void arcs() {
    for (Number i = 0; i < 3 * size_; ++i) row({node(), node()});
  }

  void named_arcs() {
    for (Number i = 0; i < 3 * size_; ++i) {
      const std::array ends{word_for(node()), word_for(node())};
      lines_.add(FMT_COMPILE("{},{}"), ends[0], ends[1]);
    }
  }

  /// Each node with its parent, in random trees of a thousand nodes.
  void parents() {
    constexpr Number tree = 1000;
    for (Number i = 0; i < size_; ++i)
      if (i % tree != 0) row({scattered(i), scattered(i - 1 - random_.below(i % tree))});
  }

  /// About ten different edges to a node, lesser end first. The degrees follow a power law.
  void friends() {
    std::set<std::pair<Number, Number>> seen;
    for (Number i = 0; i < 10 * size_; ++i) {
      const auto [u, v] = std::minmax({scattered(skewed(size_)), scattered(skewed(size_))});
      if (u != v && seen.emplace(u, v).second) row({u, v});
    }
  }

  /// A random directed graph with lengths, and four edges to a node.
  void lengths() {
    for (Number i = 0; i < 4 * size_; ++i) row({1 + i % size_, node(), 1 + random_.below(1000)});
  }

  /// Edges in both directions. The weights all differ, so there is only one least spanning tree.
  void cables() {
    for (Number i = 0; i < 3 * size_; ++i) {
      const auto [u, v, weight] = std::array{1 + i % size_, node(), random_.next()};
      row({u, v, weight});
      row({v, u, weight});
    }
  }

  /// The live third of a square board with that many squares.
  void soup() {
    const auto side = static_cast<Number>(std::sqrt(static_cast<double>(size_)));
    for (Number x = 0; x < side; ++x)
      for (Number y = 0; y < side; ++y)
        if (random_.below(3) == 0) row({x, y});
  }

  void tasks() {
    for (Number task = 1; task <= size_; ++task) row({task});
  }

  /// Each task waits for three that come earlier in a hidden order.
  void waits() {
    for (Number i = 3; i < 3 * size_; ++i) row({scattered(i / 3), scattered(random_.below(i / 3))});
  }

  /// No two jobs are due at once, so it is certain which of them start.
  void jobs() {
    for (Number job = 1; job <= size_; ++job) row({job, random_.below(skills), random_.next()});
  }

  void workers() {
    for (Number worker = 1; worker <= size_ / 2; ++worker) row({worker, skewed(skills)});
  }

  /// A hundred scores to a group.
  void scores() {
    for (Number who = 1; who <= size_; ++who) row({random_.below(1 + size_ / 100), who, random_.below(1000)});
  }

  // The statements of a program with that many variables, which lie in functions, modules and packages.
  // Packages share nothing: with one library for all, nearly everything points to everything beyond some
  // size.

  void addresses() { statements(1, 25); }
  void loads() { statements(2, 12); }
  void stores() { statements(3, 6); }

  /// Copies within a function, calls within a module, and a few results from the package's first module.
  void copies() {
    statements(4, 50);
    for (Number i = 0; i < size_ * 30 / 100; ++i) {
      const Number variable = random_.below(size_);
      row({1 + variable, 1 + in_block_of(variable, module_variables)});
    }
    for (Number i = 0; i < size_ / 200; ++i) {
      const Number variable = random_.below(size_);
      const Number library = variable / package_variables * package_variables;
      row({1 + variable, 1 + library + skewed(std::min(module_variables, size_ - library))});
    }
  }

 private:
  static constexpr Number skills = 100;
  static constexpr Number function_variables = 20;
  static constexpr Number module_variables = 500;
  static constexpr Number package_variables = 5000;

  void row(std::initializer_list<Number> cells) { lines_.add(fmt::runtime("{}"), fmt::join(cells, ",")); }

  Number node() { return 1 + random_.below(size_); }

  /// A permutation of the nodes, so that their numbers do not give away the structure.
  Number scattered(Number index) const { return 1 + index * 15'485'863 % size_; }

  /// Below the limit. The chance of a number k goes as k to the power -2/3.
  Number skewed(Number limit) {
    constexpr Number grain = 1 << 20;
    const Number draw = random_.below(grain);
    return draw * draw * draw / (grain * grain) * limit / grain;
  }

  Number in_block_of(Number variable, Number block) {
    const Number first = variable / block * block;
    return first + random_.below(std::min(block, size_ - first));
  }

  /// Pairs of variables of one function. Each kind of statement has a stream of random numbers to itself.
  void statements(Number stream, Number per_hundred_variables) {
    random_ = Random(stream * 123'456'789);
    for (Number i = 0; i < size_ * per_hundred_variables / 100; ++i) {
      const Number variable = random_.below(size_);
      row({1 + variable, 1 + in_block_of(variable, function_variables)});
    }
  }

  Number size_;
  Random random_;
  Lines lines_;
};

}  // namespace

bool write_relation(const std::string& name, Number size) {
  using Writer = RelationWriter;
  const std::map<std::string, void (Writer::*)()> relations{
      {"arcs", &Writer::arcs},           {"named-arcs", &Writer::named_arcs}, {"parents", &Writer::parents},
      {"friends", &Writer::friends},     {"lengths", &Writer::lengths},       {"cables", &Writer::cables},
      {"soup", &Writer::soup},           {"tasks", &Writer::tasks},           {"waits", &Writer::waits},
      {"jobs", &Writer::jobs},           {"workers", &Writer::workers},       {"scores", &Writer::scores},
      {"addresses", &Writer::addresses}, {"copies", &Writer::copies},         {"loads", &Writer::loads},
      {"stores", &Writer::stores}};
  if (!relations.contains(name)) return false;
  Writer writer(size);
  (writer.*relations.at(name))();
  return true;
}

}  // namespace retort::loops
