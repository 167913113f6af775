// Runs a peer or a plug-in in a periodic cell: see on_images().
#include <fmt/format.h>

#include "harness/replay/catalog.hpp"
#include "kernels/cells/pair_diff.hpp"
#include "kernels/periodic/image_pairs.hpp"

namespace drumbench {
namespace {

template <int Dim>
class ImageAdapter final : public KernelAdapter {
 public:
  explicit ImageAdapter(std::unique_ptr<KernelAdapter> open) : open_(std::move(open)) {}

  void set_cell(const PeriodicCell<3>& cell) override { cell_ = cell_in<Dim>(cell); }

  void update(std::span<const double> bounds) override {
    boxes_ = as_boxes<Dim>(bounds);
    layout_.place(boxes_, cell_);
    const Boxes<Dim> slots = layout_.slots();
    open_->update({reinterpret_cast<const double*>(slots.data()), slots.size() * 2 * Dim});
  }

  void contacts() override {
    find_changes_of_slots();
    image_pairs_.translate(boxes_, of_slots_, changes_);
    list_->apply(changes_);
  }

  std::span<const Pair> pairs() const override { return list_->pairs(); }
  const PairList* contact_list() const override { return list_.get(); }

  std::size_t bytes() const override {
    const std::size_t theirs = open_->bytes();
    return theirs == 0 ? 0 : theirs + layout_.bytes() + image_pairs_.bytes() + list_->bytes();
  }

 private:
  void find_changes_of_slots() {
    try {
      open_->contacts();
    } catch (const ImpossiblePair& wrong) {
      // These slots are not the frame's, so they must not be shown as its ids.
      throw std::logic_error(fmt::format("among the image boxes, {}", wrong.what()));
    }
    if (const PairList* list = open_->contact_list()) {
      of_slots_.began.assign(list->began().begin(), list->began().end());
      of_slots_.ended.assign(list->ended().begin(), list->ended().end());
      return;
    }
    diff_.begin_step().assign(open_->pairs().begin(), open_->pairs().end());
    diff_.end_step(of_slots_);
  }

  std::unique_ptr<KernelAdapter> open_;
  PeriodicCell<Dim> cell_;
  Boxes<Dim> boxes_;
  detail::ImageLayout<Dim> layout_{0.0};
  detail::ImagePairs<Dim> image_pairs_{layout_};
  detail::PairDiff diff_;
  PairChanges of_slots_;
  PairChanges changes_;
  std::unique_ptr<PairList> list_ = make_contact_list(Dim);
};

}  // namespace

std::unique_ptr<KernelAdapter> on_images(std::unique_ptr<KernelAdapter> open, const FrameStore& store) {
  if (!store.is_periodic()) return open;
  return in_dimension(store.dimension(), [&](auto dim) -> std::unique_ptr<KernelAdapter> {
    return std::make_unique<ImageAdapter<dim>>(std::move(open));
  });
}

}  // namespace drumbench
