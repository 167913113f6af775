// This file is compiled with the counting copy of the kernels, in which `detail` stands for another
// namespace.
#include "kernels/study/counting.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "kernels/catalog.hpp"
#include "kernels/common/operations.hpp"
#include "kernels/common/workers.hpp"
#include "kernels/layers/layers.hpp"

namespace drumbench {
namespace detail {

#define DRUMBENCH_KERNEL DRUMBENCH_DECLARE_KERNEL
#include "kernels/kernels.def"
#include "kernels/paper/kernels.def"
#undef DRUMBENCH_KERNEL

// This copy's workers stay in the calling thread, whose counts are the ones read.
struct Workers::Arena {};
Workers::Workers(int /*threads*/) : threads_(1) {}
Workers::~Workers() = default;
void Workers::run_parallel(std::size_t count, const void* task,
                           void (*call)(const void*, std::size_t)) const {
  for (std::size_t index = 0; index < count; ++index) call(task, index);
}

namespace {

template <int Dim, class Base>
class Counting : public Base {
 public:
  explicit Counting(std::unique_ptr<Base> kernel) : kernel_(std::move(kernel)) {}

  void find_changes(Boxes<Dim> boxes, PairChanges& changes) override {
    operation_counts = {};
    kernel_->find_changes(boxes, changes);
    add_counts_to(contacts_);
    most_candidates_ = std::max(most_candidates_, count_of(operation_counts, Operation::kCandidate));
    if (std::exchange(is_built_, true)) box_steps_ += bodies_;
  }

  void validate(Boxes<Dim> boxes) const override { kernel_->validate(boxes); }
  std::size_t bytes() const override { return kernel_->bytes(); }

  std::vector<Statistic> statistics() const override {
    if (box_steps_ == 0 || total_of(update_) + total_of(contacts_) == 0) return {};
    const auto mean = [&](double count) { return count / static_cast<double>(box_steps_); };
    const auto in_both = [&](Operation operation) {
      return mean(count_of(update_, operation) + count_of(contacts_, operation));
    };
    const bool searches = count_of(contacts_, Operation::kSearch) != 0;
    return {{"box_tests", in_both(Operation::kBoxTest)},
            {"overlap_tests", in_both(Operation::kOverlapTest)},
            {"comparisons", in_both(Operation::kComparison)},
            {"exchanges", in_both(Operation::kExchange)},
            {"nodes_visited", in_both(Operation::kNodeVisit)},
            {"searches", in_both(Operation::kSearch)},
            {"search_nodes_visited", searches ? mean(count_of(contacts_, Operation::kNodeVisit)) : 0.0},
            {"candidates_per_box", in_both(Operation::kCandidate)},
            {"candidates", most_candidates_},
            {"update_operations", mean(total_of(update_))},
            {"contact_operations", mean(total_of(contacts_))}};
  }

 protected:
  template <class Update>
  void count_update(const layers::Bodies<Dim>& bodies, const Update& update) {
    operation_counts = {};
    update();
    add_counts_to(update_);
    bodies_ =
        std::count_if(bodies.boxes.begin(), bodies.boxes.end(), [](auto& box) { return !box.is_vacant(); });
    const Spheres<Dim> spheres = bodies.spheres.value_or(Spheres<Dim>());
    for (std::size_t slot = 0; slot < spheres.size(); ++slot) bodies_ += !std::isnan(spheres.radius(slot));
  }

  std::unique_ptr<Base> kernel_;

 private:
  static double count_of(const OperationCounts& counts, Operation operation) {
    return static_cast<double>(counts[static_cast<std::size_t>(operation)]);
  }

  /// A test of a whole box counts once for each of its bounds. Otherwise a kernel that looks at bounds one by
  /// one, as sort-and-sweep does, would seem to do more than one that looks at the same numbers together.
  static double total_of(const OperationCounts& counts) {
    return 2 * Dim * (count_of(counts, Operation::kBoxTest) + count_of(counts, Operation::kOverlapTest)) +
           count_of(counts, Operation::kComparison) + count_of(counts, Operation::kExchange) +
           count_of(counts, Operation::kNodeVisit);
  }

  void add_counts_to(OperationCounts& sums) const {
    for (std::size_t i = 0; is_built_ && i < sums.size(); ++i) sums[i] += operation_counts[i];
  }

  OperationCounts update_{};
  OperationCounts contacts_{};
  double most_candidates_ = 0.0;
  std::size_t box_steps_ = 0;
  std::size_t bodies_ = 0;
  bool is_built_ = false;
};

template <int Dim>
struct CountingKernel final : Counting<Dim, Kernel<Dim>> {
  using Counting<Dim, Kernel<Dim>>::Counting;

  void update(Boxes<Dim> boxes) override {
    this->count_update({boxes}, [&] { this->kernel_->update(boxes); });
  }
};

template <int Dim>
struct CountingCellKernel final : Counting<Dim, layers::CellKernel<Dim>> {
  using Counting<Dim, layers::CellKernel<Dim>>::Counting;

  void update_bodies(const layers::Bodies<Dim>& bodies) override {
    this->count_update(bodies, [&] { this->kernel_->update_bodies(bodies); });
  }
  void find_shifts(const PairList& contacts, std::vector<Shift<Dim>>& shifts) override {
    this->kernel_->find_shifts(contacts, shifts);
  }
  bool takes_spheres() const override { return this->kernel_->takes_spheres(); }
  double margin() const override { return this->kernel_->margin(); }
};

}  // namespace
}  // namespace detail

template <int Dim>
std::unique_ptr<Kernel<Dim>> make_counting_kernel(std::string_view kernel,
                                                  const std::map<std::string, double, std::less<>>& values) {
  const std::map<std::string_view, detail::Definition (*)()> definitions = {
#define DRUMBENCH_KERNEL(name, space) {name, &detail::space::definition},
#include "kernels/kernels.def"
#include "kernels/paper/kernels.def"
#undef DRUMBENCH_KERNEL
  };
  const auto found = definitions.find(kernel);
  if (found == definitions.end()) return nullptr;
  const detail::Factory<Dim> make = std::get<Dim - 1>(found->second().factories);
  std::unique_ptr<Kernel<Dim>> made = make({.threads = 1, .values = values});
  if (dynamic_cast<layers::CellKernel<Dim>*>(made.get()) == nullptr)
    return std::make_unique<detail::CountingKernel<Dim>>(std::move(made));
  return std::make_unique<detail::CountingCellKernel<Dim>>(
      std::unique_ptr<layers::CellKernel<Dim>>(static_cast<layers::CellKernel<Dim>*>(made.release())));
}

using OptionValues = std::map<std::string, double, std::less<>>;
template std::unique_ptr<Kernel<1>> make_counting_kernel(std::string_view, const OptionValues&);
template std::unique_ptr<Kernel<2>> make_counting_kernel(std::string_view, const OptionValues&);
template std::unique_ptr<Kernel<3>> make_counting_kernel(std::string_view, const OptionValues&);

}  // namespace drumbench
