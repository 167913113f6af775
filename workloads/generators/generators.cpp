#include "workloads/generators/generators.hpp"

#include <fast_float/fast_float.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>
#include <vector>

#include "workloads/cache/cached_trajectory.hpp"
#include "workloads/generators/catalog.hpp"
#include "workloads/input_error.hpp"
#include "workloads/warm_starts/warm_starts.hpp"

namespace drumbench {
namespace {

const Generator* find_generator(std::string_view name) {
  for (const Generator& generator : all_generators()) {
    if (generator.name == name.substr(0, name.find(':'))) return &generator;
  }
  return nullptr;
}

const Generator& require_generator(const std::string& name) {
  if (const Generator* generator = find_generator(name)) return *generator;
  std::vector<std::string_view> names;
  for (const Generator& generator : all_generators()) names.push_back(generator.name);
  throw InputError(name, fmt::format("no such generator; there are {}", fmt::join(names, ", ")));
}

std::string usage_of(const Generator& generator) {
  return fmt::format("{}:N{}", generator.name, generator.takes_ratio() ? "[,ratio=R]" : "");
}

std::size_t parse_boxes(const std::string& name, const Generator& generator, std::string_view text) {
  if (text.empty())
    throw InputError(name, fmt::format("the number of boxes is missing, as in {}:1000", generator.name));
  std::size_t boxes = 0;
  const char* end = text.data() + text.size();
  if (std::from_chars(text.data(), end, boxes).ptr != end || boxes < generator.fewest_boxes ||
      boxes > generator.most_boxes) {
    throw InputError(name, fmt::format("the number of boxes must be a whole number from {} to {}, not '{}'",
                                       generator.fewest_boxes, generator.most_boxes, text));
  }
  return boxes;
}

double parse_number(const std::string& name, std::string_view what, std::string_view text, double least,
                    double most, bool whole = false) {
  double number = 0;
  const char* end = text.data() + text.size();
  if (text.empty() || fast_float::from_chars(text.data(), end, number).ptr != end ||
      !(number >= least && number <= most) || (whole && number != std::floor(number))) {
    throw InputError(name, fmt::format("{} must be a {}number from {:.0f} to {:.0f}, not '{}'", what,
                                       whole ? "whole " : "", least, most, text));
  }
  return number;
}

/// False if the generator has no such parameter.
bool parse_parameter(const std::string& name, const Generator& generator, std::string_view key,
                     std::string_view text, GeneratorRequest& request) {
  constexpr double kMostSteps = 1e6;
  // Doubles still resolve a thousandth of a box there.
  constexpr double kLargestOffset = 1e12;
  constexpr double kLargestJitter = 1000;
  Alterations& alterations = request.alterations;
  if (key == "ratio=" && generator.takes_ratio()) {
    request.ratio = parse_number(name, "the ratio", text, 1, kLargestSizeRatio);
  } else if (key == "every=" || key == "renumber=") {
    (key == "every=" ? alterations.every : alterations.renumber) = static_cast<std::size_t>(
        parse_number(name, fmt::format("the K of {}K", key), text, 1, kMostSteps, true));
  } else if (key == "offset=") {
    alterations.offset = parse_number(name, "the offset", text, 0, kLargestOffset);
  } else if (key == "jitter=") {
    alterations.jitter = parse_number(name, "the jitter", text, 0, kLargestJitter);
  } else {
    return false;
  }
  return true;
}

GeneratorRequest parse(const std::string& name, const Generator& generator, const WorkloadOptions& options) {
  std::string_view rest = std::string_view(name).substr(generator.name.size());
  if (!rest.empty()) rest.remove_prefix(1);
  GeneratorRequest request{generator.dimension, 0, kDefaultSizeRatio, options.frames.value_or(kDefaultFrames),
                           options.seed};
  const std::string_view boxes = rest.substr(0, rest.find(','));
  std::vector<std::string_view> keys;
  for (rest.remove_prefix(boxes.size()); !rest.empty();) {
    const std::string_view parameter = rest.substr(1, rest.find(',', 1) - 1);
    const std::string_view key = parameter.substr(0, parameter.find('=') + 1);
    const bool is_repeated = std::find(keys.begin(), keys.end(), key) != keys.end();
    if (is_repeated || !parse_parameter(name, generator, key, parameter.substr(key.size()), request)) {
      throw InputError(name, fmt::format("unexpected ',{}'; the form is {}{}", parameter, usage_of(generator),
                                         "[,every=K][,renumber=K][,offset=D][,jitter=J]"));
    }
    keys.push_back(key);
    rest.remove_prefix(1 + parameter.size());
  }
  // A stray comma is reported first: "drum:12,651" is not a complaint about 12.
  request.boxes = parse_boxes(name, generator, boxes);
  return request;
}

/// The part of a workload that is slow to make, and so is cached.
std::unique_ptr<Trajectory> simulate(const Generator& generator, const GeneratorRequest& request) {
  const std::size_t every = request.alterations.every;
  GeneratorRequest steps = request;
  steps.frames = std::min(request.frames, std::numeric_limits<std::size_t>::max() / every) * every;
  return thinned(generator.open(steps), every, request.frames);
}

std::vector<std::size_t> warm_sizes(int dimension) {
  std::vector<std::size_t> sizes;
  for (const drum::WarmStart& start : drum::warm_starts()) {
    if (start.dimension == dimension) sizes.push_back(start.boxes);
  }
  return sizes;
}

}  // namespace

bool is_generator(std::string_view name) {
  return find_generator(name) != nullptr;
}

std::unique_ptr<Trajectory> open_generator(const std::string& name, const WorkloadOptions& options) {
  const Generator& generator = require_generator(name);
  const GeneratorRequest request = parse(name, generator, options);
  return disturbed(simulate(generator, request), request.alterations, request.seed);
}

std::unique_ptr<Trajectory> open_cached_generator(const std::string& name, const WorkloadOptions& options) {
  const std::optional<std::string> key = generator_cache_key(name, options);
  const std::optional<CacheFolder> cache = CacheFolder::of_user();
  if (!key || !cache) return open_generator(name, options);
  const Generator& generator = require_generator(name);
  const GeneratorRequest request = parse(name, generator, options);
  return disturbed(open_cached(*cache, *key, request.frames, [=] { return simulate(generator, request); }),
                   request.alterations, request.seed);
}

std::string generator_help() {
  std::string help;
  for (const Generator& generator : all_generators()) {
    help += fmt::format("  {:28}{}\n", usage_of(generator), generator.summary);
  }
  return help +
         fmt::format(
             "  N counts the boxes, walls included. R is from 1 to {}, and {} by default.\n"
             "  Any of them takes ,every=K (keep every K-th step), ,renumber=K (sort the boxes by place\n"
             "  every K steps), ,offset=D (move them D sizes) and ,jitter=J (random steps of J sizes).\n"
             "  With seed 1 these drums start at once; others are first simulated until they flow:\n"
             "    drum:{}\n    drum3d:{}\n",
             kLargestSizeRatio, kDefaultSizeRatio, fmt::join(warm_sizes(2), " "),
             fmt::join(warm_sizes(3), " "));
}

std::optional<std::string> generator_cache_key(const std::string& name, const WorkloadOptions& options) {
  const Generator& generator = require_generator(name);
  const GeneratorRequest request = parse(name, generator, options);
  if (!generator.worth_caching()) return std::nullopt;
  const std::string ratio = generator.takes_ratio() ? fmt::format("-ratio{}", request.ratio) : "";
  const std::size_t every = request.alterations.every;
  return fmt::format("{}-{}{}{}-seed{}-v{}", generator.name, request.boxes, ratio,
                     every > 1 ? fmt::format("-every{}", every) : "", request.seed, generator.version);
}

}  // namespace drumbench
