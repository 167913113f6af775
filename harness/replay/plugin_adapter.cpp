// Makes a plug-in look like any other kernel.
#include <fmt/format.h>

#include "drumbench/contact_list.hpp"
#include "harness/replay/catalog.hpp"
#include "harness/replay/plugin_library.hpp"
#include "harness/replay/reference.hpp"
#include "kernels/cells/pair_diff.hpp"
#include "kernels/common/vectors.hpp"

namespace drumbench {
namespace {

void order_slots(std::vector<Pair>& pairs) {
  for (Pair& pair : pairs) pair = Pair::of(pair.a, pair.b);
}

/// The first pair that is listed more often than the two other lists have it together.
Pair first_surplus(std::span<const Pair> listed, std::span<const Pair> one, std::span<const Pair> other) {
  std::vector<Pair> all(listed.begin(), listed.end());
  std::vector<Pair> except(one.begin(), one.end());
  except.insert(except.end(), other.begin(), other.end());
  for (std::vector<Pair>* pairs : {&all, &except}) {
    order_slots(*pairs);
    std::sort(pairs->begin(), pairs->end());
  }
  std::vector<Pair> surplus;
  subtract(all, except, surplus);
  return surplus.at(0);
}

using Call = CallState::Call;

static_assert(sizeof(drumbench_plugin_pair) == sizeof(Pair) &&
              offsetof(drumbench_plugin_pair, b) == offsetof(Pair, b));

std::span<const Pair> as_pairs(const drumbench_plugin_pair* pairs, std::size_t count) {
  if (pairs == nullptr && count > 0) throw std::logic_error(fmt::format("{} pairs are given at NULL", count));
  return {reinterpret_cast<const Pair*>(pairs), count};
}

class PluginAdapter final : public KernelAdapter {
 public:
  PluginAdapter(const drumbench_plugin_kernel& kernel, int dimension, const KernelSettings& settings,
                CallState& call_state)
      : kernel_(kernel),
        call_state_(call_state),
        list_(make_contact_list(dimension)),
        width_(std::size_t{2} * dimension) {
    search_.size = sizeof search_;
    search_.dimension = dimension;
    search_.threads = (kernel.flags & DRUMBENCH_PLUGIN_USES_THREADS) != 0 ? settings.threads : 1;
    for (const auto& [name, usual] : std::span(kernel.parameters, kernel.parameter_count)) {
      const auto given = settings.values.find(name);
      parameters_.push_back(given != settings.values.end() ? given->second : usual);
    }
    search_.parameters = parameters_.data();
    call(Call::create, kernel_.create);
  }

  /// A call that threw has left the plug-in in an unknown state. If destroy throws, the process aborts.
  ~PluginAdapter() override {
    if (kernel_.destroy == nullptr || call_state_.is_inside()) return;
    call_state_.enter(Call::destroy);
    kernel_.destroy(&search_);
    call_state_.leave();
  }

  void update(std::span<const double> bounds) override {
    search_.boxes = bounds.data();
    search_.slots = slots_ = bounds.size() / width_;
    call(Call::update, kernel_.update);
  }

  void contacts() override {
    call(Call::find_pairs, kernel_.find_pairs);
    const std::span<const Pair> pairs = as_pairs(search_.pairs, search_.pair_count);
    if ((kernel_.flags & DRUMBENCH_PLUGIN_GIVES_CHANGES) != 0) {
      take_changes(pairs, as_pairs(search_.ended, search_.ended_count));
    } else {
      take_all(pairs);
    }
  }

  std::span<const Pair> pairs() const override { return list_->pairs(); }
  const PairList* contact_list() const override { return list_.get(); }

  std::size_t bytes() const override {
    // Asking also names them for a trace.
    const std::size_t ours =
        list_->bytes() + detail::bytes_of(changes_.began, changes_.ended) + (diff_ ? diff_->bytes() : 0);
    if (kernel_.bytes == nullptr) return 0;
    return guarded_call(call_state_, Call::bytes, [&] { return kernel_.bytes(&search_); }) + ours;
  }

 private:
  void call(Call name, int (*function)(drumbench_plugin_search*)) {
    const int status = guarded_call(
        call_state_, name, [&] { return function != nullptr ? function(&search_) : DRUMBENCH_PLUGIN_OK; });
    if (status == DRUMBENCH_PLUGIN_OK) return;
    const std::string message = search_.message != nullptr ? search_.message : "it gives no message";
    if (status == DRUMBENCH_PLUGIN_DECLINED) throw Declined(message);
    if (status == DRUMBENCH_PLUGIN_FAILED) {
      throw PluginFailed(fmt::format("reported an error{}: {}", call_state_.last_call(), message));
    }
    throw PluginFailed(fmt::format("returned the unknown status {}{}", status, call_state_.last_call()));
  }

  // These take the plug-in's pairs into the contact list. The checks are timed with it, so they look only at
  // pairs that changed. The list merges repeats, so those show only in its size.

  /// Finds the changes in the way that `cells` and `hgrid` do.
  void take_all(std::span<const Pair> pairs) {
    if (!diff_) diff_ = std::make_unique<detail::PairDiff>();
    diff_->begin_step().assign(pairs.begin(), pairs.end());
    diff_->end_step(changes_);
    apply();
    if (list_->pairs().size() == pairs.size()) return;
    throw ImpossiblePair(first_surplus(pairs, list_->pairs(), {}), "is reported twice");
  }

  void take_changes(std::span<const Pair> began, std::span<const Pair> ended) {
    const std::size_t expected = list_->pairs().size() + began.size() - ended.size();
    changes_.began.assign(began.begin(), began.end());
    changes_.ended.assign(ended.begin(), ended.end());
    apply();
    if (list_->pairs().size() == expected) return;
    throw ImpossiblePair(first_surplus(began, ended, list_->began()),
                         "begins twice without ending in between");
  }

  void apply() {
    order_slots(changes_.began);
    order_slots(changes_.ended);
    for (const Pair pair : changes_.began) {
      if (pair.a == pair.b) throw ImpossiblePair(pair, "has the same slot twice");
      if (pair.b >= slots_) throw ImpossiblePair(pair, "has a slot past the last");
    }
    list_->apply(changes_);
  }

  drumbench_plugin_kernel kernel_;
  drumbench_plugin_search search_{};
  std::vector<double> parameters_;
  CallState& call_state_;
  std::unique_ptr<PairList> list_;
  PairChanges changes_;
  /// Made when it is first needed.
  std::unique_ptr<detail::PairDiff> diff_;
  std::size_t width_;
  /// Our own copy, since the plug-in can write to `search_`.
  std::size_t slots_ = 0;
};

}  // namespace

std::unique_ptr<KernelAdapter> make_plugin_adapter(const drumbench_plugin_kernel& kernel, int dimension,
                                                   const KernelSettings& settings, CallState& call_state) {
  return std::make_unique<PluginAdapter>(kernel, dimension, settings, call_state);
}

}  // namespace drumbench
