#include "workloads/workload_hash.hpp"

#include <fmt/format.h>
#include <xxhash.h>

#include <bit>
#include <new>
#include <span>

namespace drumbench {

static_assert(std::endian::native == std::endian::little,
              "hashes and files hold numbers as they lie in memory");

WorkloadHash::WorkloadHash()
    : state_(XXH3_createState(), [](XXH3_state_s* state) { XXH3_freeState(state); }) {
  if (!state_) throw std::bad_alloc();
  XXH3_64bits_reset(state_.get());
}

void WorkloadHash::add(const Frame& frame) {
  const auto update = [&](const auto& values) {
    if (!values.empty()) XXH3_64bits_update(state_.get(), values.data(), std::span(values).size_bytes());
  };
  update(std::array<std::uint64_t, 2>{frame.ids.size(), frame.bounds.size()});
  update(frame.ids);
  update(frame.bounds);
  const PeriodicCell<3> cell = frame.periodic_cell();
  if (cell.is_open()) return;
  update(cell.periodic);
  update(cell.edges);
}

std::string WorkloadHash::hex() const {
  return fmt::format("{:016x}", XXH3_64bits_digest(state_.get()));
}

std::string hash_of(Trajectory& trajectory) {
  WorkloadHash hash;
  for (Frame frame; trajectory.next(frame);) hash.add(frame);
  return hash.hex();
}

}  // namespace drumbench
