// A brute-force plug-in that makes the trouble which the environment names:
//   TROUBLE      what it does
//   TROUBLE_AT   in "load", "create", "destroy" or "unload"; by default in find_pairs of frame 2
//   TROUBLE_LOG  a file that gets a line, its threads, for each search
//   TROUBLE_FROM the number of the first search with trouble, counted in that file
//   PLUGIN_FILE  the file that the trouble "rebuild" appends to
//   PROGRAM_FILE the file that the trouble "remove" removes
//   PLUGIN_NAME, PLUGIN_VERSION, PLUGIN_SIZE, PLUGIN_FLAGS   what it says of itself
#include <unistd.h>

#include <csignal>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <stdexcept>
#include <string_view>
#include <utility>
#include <vector>

#include "drumbench/plugin.h"

namespace {

using Pairs = std::vector<drumbench_plugin_pair>;

Pairs pairs;
Pairs ended;
Pairs last_pairs;
int frame = 0;
long searches = 1;

const char* setting(const char* name, const char* otherwise) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : otherwise;
}

long number(const char* name, long otherwise) {
  const char* value = std::getenv(name);
  return value != nullptr ? std::atol(value) : otherwise;
}

/// Returns the file's size.
long append_line(const char* path, int digit) {
  std::FILE* file = std::fopen(path, "a");
  std::fprintf(file, "%d\n", digit);
  const long size = std::ftell(file);
  std::fclose(file);
  return size;
}

void spoil_pairs(std::string_view trouble) {
  if (trouble == "lose") pairs.erase(pairs.begin());
  if (trouble == "repeat") pairs.push_back({pairs[0].b, pairs[0].a});
  if (trouble == "self") pairs.push_back({1, 1});
  if (trouble == "outside") pairs.push_back({0, 4'000'000'000});
  if (trouble == "vacant") pairs.push_back({0, 3});
  if (trouble == "linger") ended.pop_back();
  if (trouble == "unbegun") ended.push_back({0, 2});
}

int make_trouble(std::string_view place) {
  if (place != setting("TROUBLE_AT", "step") || searches < number("TROUBLE_FROM", 1))
    return DRUMBENCH_PLUGIN_OK;
  const std::string_view trouble = setting("TROUBLE", "");
  if (!trouble.empty()) std::printf("here comes trouble");
  if (trouble == "segfault") std::raise(SIGSEGV);
  if (trouble == "abort") std::abort();
  if (trouble == "exit") std::exit(0);
  if (trouble == "throw") throw std::logic_error("thrown on purpose");
  if (trouble == "error") return DRUMBENCH_PLUGIN_FAILED;
  if (trouble == "decline") return DRUMBENCH_PLUGIN_DECLINED;
  if (trouble == "status") return 7;
  if (trouble == "rebuild") append_line(setting("PLUGIN_FILE", ""), 0);
  if (trouble == "remove") std::remove(setting("PROGRAM_FILE", ""));
  if (trouble == "hang") {
    for (;;) pause();
  }
  spoil_pairs(trouble);
  return DRUMBENCH_PLUGIN_OK;
}

struct Lifetime {
  Lifetime() { make_trouble("load"); }
  // NOLINTNEXTLINE(bugprone-exception-escape): it may well abort.
  ~Lifetime() { make_trouble("unload"); }
} lifetime;

int create(drumbench_plugin_search* search) {
  if (const char* log = std::getenv("TROUBLE_LOG")) searches = append_line(log, search->threads) / 2;
  search->message = "on\npurpose";
  return make_trouble("create");
}

int find_pairs(drumbench_plugin_search* search) {
  const std::size_t dimension = search->dimension;
  pairs.clear();
  for (std::uint32_t a = 0; a < search->slots; ++a) {
    for (std::uint32_t b = a + 1; b < search->slots; ++b) {
      const double* one = search->boxes + 2 * dimension * a;
      const double* other = search->boxes + 2 * dimension * b;
      bool overlap = true;
      for (std::size_t axis = 0; axis < dimension; ++axis) {
        overlap = overlap && one[axis] <= other[dimension + axis] && other[axis] <= one[dimension + axis];
      }
      if (overlap) pairs.push_back({a, b});
    }
  }
  // As changes, all of the last step's pairs end and all of this one's begin. Those in both cancel.
  ended = std::exchange(last_pairs, pairs);
  const int status = frame++ == 2 ? make_trouble("step") : DRUMBENCH_PLUGIN_OK;
  search->pairs = pairs.data();
  search->pair_count = pairs.size();
  search->ended = ended.data();
  search->ended_count = ended.size();
  return status;
}

}  // namespace

const drumbench_plugin_kernel* drumbench_plugin() {
  static drumbench_plugin_kernel kernel;
  kernel.version = number("PLUGIN_VERSION", DRUMBENCH_PLUGIN_VERSION);
  kernel.size = number("PLUGIN_SIZE", sizeof kernel);
  kernel.name = setting("PLUGIN_NAME", "trouble");
  kernel.flags = number("PLUGIN_FLAGS", 0);
  kernel.create = create;
  kernel.find_pairs = find_pairs;
  kernel.destroy = [](drumbench_plugin_search* /*search*/) { make_trouble("destroy"); };
  return &kernel;
}
