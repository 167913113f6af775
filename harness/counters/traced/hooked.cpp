// What the traced program compiles with hooks, besides the kernels.
#include <cstring>

#include "drumbench/contact_list.hpp"
#include "harness/counters/self_test.hpp"
#include "harness/replay/catalog.hpp"

namespace drumbench {

template class ContactList<ContactHistory<1>>;
template class ContactList<ContactHistory<2>>;
template class ContactList<ContactHistory<3>>;

counters::ChaseLoops counters::hooked_loops() {
  return {follow, [](std::span<std::byte> memory) { std::memset(memory.data(), 0, memory.size()); }};
}

}  // namespace drumbench
