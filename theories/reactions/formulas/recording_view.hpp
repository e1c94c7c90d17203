// A view that notes what is read through it. A formula has the same value in every multiset that agrees with
// this one on those elements.
#pragma once

#include <absl/container/flat_hash_set.h>

#include "theories/reactions/formulas/view.hpp"

namespace retort::formulas {

struct Reads {
  bool covers(Term element) const {
    return has_everything || elements.contains(element) ||
           std::ranges::any_of(patterns, [&](Term pattern) { return fits(pattern, element); });
  }

  absl::flat_hash_set<Term> elements;
  absl::flat_hash_set<Term> patterns;
  bool has_everything = false;
};

class RecordingView final : public View {
 public:
  explicit RecordingView(View& inner) : inner_(inner) {}

  Term copies(Term element) override {
    reads.elements.insert(element);
    return inner_.copies(element);
  }
  void list(Term pattern, std::vector<Term>& elements) override {
    reads.patterns.insert(pattern);
    inner_.list(pattern, elements);
  }
  void list_all(std::vector<Term>& elements) override {
    reads.has_everything = true;
    inner_.list_all(elements);
  }

  Reads reads;

 private:
  View& inner_;
};

}  // namespace retort::formulas
