#include "harness/replay/catalog.hpp"

#include "drumbench/neighbour_search.hpp"
#include "harness/replay/peers/peers.hpp"
#include "harness/replay/plugins.hpp"
#include "harness/results/format.hpp"
#include "kernels/study/counting.hpp"
#include "kernels/study/study_catalog.hpp"
#include "workloads/input_error.hpp"

namespace drumbench {
namespace {

template <int Dim>
class OwnKernel final : public KernelAdapter {
 public:
  OwnKernel(std::unique_ptr<Kernel<Dim>> kernel, bool takes_spheres)
      : search_(std::move(kernel)), takes_spheres_(takes_spheres) {}

  void set_cell(const PeriodicCell<3>& cell) override { cell_ = cell_in<Dim>(cell); }
  void update(std::span<const double> bounds) override {
    if (!takes_spheres_) return search_.update_periodic(as_boxes<Dim>(bounds), cell_);
    constexpr std::size_t kStride = (Dim + 1) * sizeof(double);
    const double* radii = bounds.empty() ? nullptr : &bounds[Dim];
    search_.update_spheres({bounds.data(), radii, bounds.size() / (Dim + 1), kStride, kStride}, cell_);
  }
  void contacts() override { search_.update_contacts(); }

  std::span<const Pair> pairs() const override { return search_.contacts().pairs(); }
  const PairList* contact_list() const override { return &search_.contacts(); }
  std::size_t bytes() const override { return search_.bytes(); }
  std::vector<Statistic> statistics() const override { return search_.kernel().statistics(); }

 private:
  NeighbourSearch<Dim, ContactHistory<Dim>> search_;
  bool takes_spheres_;
  PeriodicCell<Dim> cell_;
};

class Faulty final : public KernelAdapter {
 public:
  Faulty(int dimension, bool spheres) : right_(make_adapter("sweep", dimension, {}, spheres)) {}

  void set_cell(const PeriodicCell<3>& cell) override { right_->set_cell(cell); }
  void update(std::span<const double> bounds) override { right_->update(bounds); }

  void contacts() override {
    right_->contacts();
    pairs_.assign(right_->pairs().begin(), right_->pairs().end());
    if (frame_++ >= 2 && !pairs_.empty()) pairs_.erase(std::min_element(pairs_.begin(), pairs_.end()));
  }

  std::span<const Pair> pairs() const override { return pairs_; }
  std::size_t bytes() const override { return right_->bytes(); }

 private:
  std::unique_ptr<KernelAdapter> right_;
  std::vector<Pair> pairs_;
  std::size_t frame_ = 0;
};

/// Without a name if there is none.
CatalogEntry entry_of(const KernelName& name) {
  const auto named = filtered(catalog(), [&](const CatalogEntry& entry) { return entry.name == name; });
  return named.empty() ? CatalogEntry() : named[0];
}

/// A plug-in may have a peer's name that is not reserved, and then takes its place.
const Peer* find_peer(const KernelName& name) {
  if (find_plugin(name.text()) != nullptr) return nullptr;
  return find_in(available_peers(), [&](const Peer& peer) { return KernelName::parse(peer.name) == name; });
}

/// The variants of that kernel if it exists, otherwise the kernels.
std::string alternatives_to(const KernelName& name) {
  const bool exists = is_available({name.kernel});
  std::string list;
  for (const CatalogEntry& info : catalog()) {
    if (exists ? info.name.kernel != name.kernel : info.name.variant != "inline") continue;
    add_to_list(list, info.name.text());
  }
  return list;
}

}  // namespace

std::vector<CatalogEntry> catalog() {
  std::vector<CatalogEntry> all;
  const detail::Catalog& ours = detail::study_catalog();
  for (std::size_t i = 0; i < ours.infos.size(); ++i) {
    const auto& [kernel, variant, summary] = ours.infos[i];
    const detail::Definition& definition = ours.definitions[i];
    const KernelName name{std::string(kernel), std::string(variant)};
    all.push_back({name, std::string(summary), definition.traits, &definition});
  }
  for (const Peer& peer : available_peers()) {
    const KernelName name = KernelName::parse(peer.name);
    if (find_peer(name) != nullptr) all.push_back({name, std::string(peer.summary), peer.traits});
  }
  for (const Plugin& plugin : loaded_plugins()) {
    const std::string summary =
        plugin.summary.empty() ? plugin.file.title() : plugin.summary + " (" + plugin.file.title() + ")";
    all.push_back({{plugin.name}, summary, plugin_traits(plugin.uses_threads)});
  }
  return all;
}

bool is_available(const KernelName& name) {
  return !entry_of(name).name.kernel.empty();
}

bool is_peer(const KernelName& name) {
  return find_peer(name) != nullptr;
}

KernelTraits traits_of(const KernelName& name) {
  return entry_of(name).traits;
}

KernelName require_kernel(std::string_view text) {
  KernelName name = KernelName::parse(text);
  if (is_available(name) || name.text() == kFaultyKernel) return name;
  throw InputError("this build has no kernel named '" + std::string(text) + "'; it has " +
                   alternatives_to(name));
}

std::unique_ptr<KernelAdapter> make_adapter(std::string_view name, int dimension,
                                            const KernelSettings& settings, bool spheres) {
  const KernelName parsed = require_kernel(name);
  if (spheres && is_peer(parsed)) throw Declined("a peer takes only boxes, and --spheres is given");
  if (const Peer* peer = find_peer(parsed)) return peer->make(dimension, settings);
  if (parsed.text() == kFaultyKernel) return std::make_unique<Faulty>(dimension, spheres);
  const detail::Definition* definition = entry_of(parsed).definition;
  if (definition == nullptr) throw std::logic_error("a plug-in runs only in a child process");
  return in_dimension(dimension, [&](auto dim) -> std::unique_ptr<KernelAdapter> {
    return std::make_unique<OwnKernel<dim>>(std::get<dim - 1>(definition->factories)(settings), spheres);
  });
}

std::optional<std::string> why_not_in_dimension(const std::string& kernel, int dimension) {
  try {
    if (find_plugin(kernel) == nullptr) make_adapter(kernel, dimension);
  } catch (const Declined& declined) {
    return declined.what();
  }
  return std::nullopt;
}

std::unique_ptr<KernelAdapter> make_adapter(std::string_view name, const FrameStore& store,
                                            const KernelSettings& settings) {
  std::unique_ptr<KernelAdapter> adapter =
      make_adapter(name, store.dimension(), settings, store.holds_spheres());
  return is_peer(KernelName::parse(name)) ? on_images(std::move(adapter), store) : std::move(adapter);
}

std::unique_ptr<KernelAdapter> make_counting_adapter(const KernelName& name, const FrameStore& store,
                                                     const KernelSettings& settings) {
  if (entry_of(name).definition == nullptr) return nullptr;
  return in_dimension(store.dimension(), [&](auto dim) -> std::unique_ptr<KernelAdapter> {
    return std::make_unique<OwnKernel<dim>>(make_counting_kernel<dim>(name.kernel, settings.values),
                                            store.holds_spheres());
  });
}

std::unique_ptr<PairList> make_contact_list(int dimension) {
  return in_dimension(dimension, [](auto dim) -> std::unique_ptr<PairList> {
    return std::make_unique<ContactList<ContactHistory<dim>>>();
  });
}

}  // namespace drumbench
