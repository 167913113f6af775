// Counts the overlapping pairs that the paper's neighbour rule misses, which paper-quadtree mends.
#include <cstdio>
#include <exception>
#include <memory>

#include "drumbench/neighbour_search.hpp"
#include "kernels/paper/quadtree/paper_quadtree.hpp"
#include "workloads/workload.hpp"

namespace drumbench {
namespace {

void count_misses(const char* workload) {
  using namespace detail::variant_inline::paper_quadtree;
  const auto trajectory = open_workload(workload);
  if (trajectory->info().dimension != 2) throw detail::Declined("the paper's tree is 2D only");
  NeighbourSearch<2> published(std::make_unique<PaperQuadtree<NeighbourRule::kPublished>>());
  NeighbourSearch<2> exact("cells");
  std::size_t frames = 0;
  std::size_t pairs = 0;
  std::size_t missed = 0;
  for (Frame frame; trajectory->next(frame); ++frames) {
    const Boxes<2> boxes(reinterpret_cast<const Box<2>*>(frame.bounds.data()), frame.ids.size());
    published.step(boxes);
    exact.step(boxes);
    pairs += exact.contacts().pairs().size();
    for (const Pair pair : exact.contacts().pairs()) missed += published.contacts().find(pair) ? 0 : 1;
  }
  std::printf("%s: %zu of %zu pairs missed, summed over %zu frames\n", workload, missed, pairs, frames);
}

}  // namespace
}  // namespace drumbench

int main(int argc, char** argv) {
  if (argc < 2) {
    std::fputs("usage: paper_rule_misses WORKLOAD...\n", stderr);
    return 2;
  }
  try {
    for (int i = 1; i < argc; ++i) drumbench::count_misses(argv[i]);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
  }
}
