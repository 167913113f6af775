#pragma once

#include <cstdint>
#include <utility>

#include "drumbench/contact_list.hpp"
#include "kernels/common/bounds.hpp"
#include "kernels/common/sphere.hpp"
#include "kernels/common/vectors.hpp"
#include "kernels/layers/layers.hpp"
#include "kernels/periodic/lattice.hpp"

namespace drumbench::layers {

/// Gives any kernel spheres: it searches their boxes, and every pair of those is then tested.
template <int Dim>
class SphereKernel final : public CellKernel<Dim> {
 public:
  /// `kernel` already applies the margin to its boxes.
  SphereKernel(std::unique_ptr<Kernel<Dim>>&& kernel, double margin)
      : margin_(margin), kernel_(std::move(kernel)) {}

  void take_over(PairList& contacts) {
    detail::hand_over_counts(contacts, box_pairs_);
    box_pairs_.touching.assign(contacts.pairs().size(), 1);
  }

  void update_bodies(const Bodies<Dim>& bodies) override {
    if (!bodies.spheres) {
      layers::update(kernel_, bodies, &box_pairs_);
      has_spheres_ = false;
      return;
    }
    const detail::Lattice<Dim> lattice(bodies.cell);
    copy_spheres(*bodies.spheres, bodies.cell.is_open() ? nullptr : &lattice);
    layers::update<Dim>(kernel_, {next_boxes_, {}, bodies.cell}, &box_pairs_);
    spheres_.swap(next_spheres_);
    boxes_.swap(next_boxes_);
    lattice_ = lattice;
    is_open_ = bodies.cell.is_open();
    has_spheres_ = true;
  }

  void find_changes(Boxes<Dim> boxes, PairChanges& changes) override {
    kernel_->find_changes(has_spheres_ ? boxes_ : boxes, of_boxes_);
    box_pairs_.parted = &changes.ended;
    box_pairs_.apply(of_boxes_);
    if (!has_spheres_) return report(changes, [](Pair) { return true; });
    if (!is_open_) return report(changes, [&](Pair pair) { return nearest_touching(pair).has_value(); });
    report(changes,
           [&](Pair pair) { return detail::touches<Dim>(spheres_[pair.a], spheres_[pair.b], {}, margin_); });
  }

  void find_shifts(const PairList& contacts, std::vector<Shift<Dim>>& shifts) override {
    if (!has_spheres_) return layers::find_shifts<Dim>(*kernel_, contacts, shifts);
    for (std::size_t i = 0; i < shifts.size() && !is_open_; ++i)
      shifts[i] = nearest_touching(contacts.pairs()[i]).value_or(Shift<Dim>{});
  }

  bool takes_spheres() const override { return true; }
  double margin() const override { return margin_; }
  void validate(Boxes<Dim> boxes) const override { kernel_->validate(has_spheres_ ? boxes_ : boxes); }
  std::vector<Statistic> statistics() const override { return kernel_->statistics(); }

  std::size_t bytes() const override {
    return kernel_->bytes() + box_pairs_.bytes() +
           detail::bytes_of(spheres_, next_spheres_, boxes_, next_boxes_, box_pairs_.touching,
                            of_boxes_.began, of_boxes_.ended);
  }

 private:
  using Sphere = detail::Sphere<Dim>;

  /// The pairs of boxes, each with whether its spheres touched when last tested.
  struct BoxPairs final : PairList {
    std::vector<std::uint8_t> touching;
    std::vector<Pair>* parted = nullptr;

    void append_payloads(std::size_t count, std::size_t capacity) override {
      touching.reserve(capacity);
      touching.resize(touching.size() + count);
    }

    void replace_payload_by_last(std::size_t index) override {
      if (touching[index] != 0) parted->push_back(ended().back());
      touching[index] = touching.back();
      touching.pop_back();
    }
  };

  /// Into scratch space, since this step may yet be refused.
  void copy_spheres(const Spheres<Dim>& spheres, const detail::Lattice<Dim>* lattice) {
    detail::reserve_with_headroom(next_spheres_, spheres.size());
    detail::reserve_with_headroom(next_boxes_, spheres.size());
    next_spheres_.resize(spheres.size());
    next_boxes_.resize(spheres.size());
    for (BoxId slot = 0; slot < spheres.size(); ++slot) {
      const Sphere sphere = next_spheres_[slot] = Sphere::at(spheres, slot);
      if (sphere.is_valid()) {
        next_boxes_[slot] = detail::widened(sphere.bounds(), detail::kSphereRounding * margin_);
        if (lattice != nullptr) lattice->require_near(sphere.centre, slot);
      } else {
        require_valid(sphere, slot);
        next_boxes_[slot] = Box<Dim>::vacant();
      }
    }
  }

  std::optional<Shift<Dim>> nearest_touching(Pair pair) const {
    return lattice_.nearest_touching(spheres_[pair.a], spheres_[pair.b], margin_);
  }

  template <class Touch>
  void report(PairChanges& changes, const Touch& touch) {
    const std::span<const Pair> pairs = box_pairs_.pairs();
    for (std::size_t i = 0; i < pairs.size(); ++i) {
      const std::uint8_t now = touch(pairs[i]) ? 1 : 0;
      if (now == box_pairs_.touching[i]) continue;
      box_pairs_.touching[i] = now;
      (now != 0 ? changes.began : changes.ended).push_back(pairs[i]);
    }
  }

  double margin_;
  std::unique_ptr<Kernel<Dim>> kernel_;
  bool has_spheres_ = false;
  bool is_open_ = true;
  detail::Lattice<Dim> lattice_;
  std::vector<Sphere> spheres_;
  std::vector<Sphere> next_spheres_;
  std::vector<Box<Dim>> boxes_;
  std::vector<Box<Dim>> next_boxes_;
  BoxPairs box_pairs_;
  PairChanges of_boxes_;
};

}  // namespace drumbench::layers
