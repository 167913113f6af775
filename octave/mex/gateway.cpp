// The entry point of drumbench_search; drumbench_search.m is its help text.

#include <mex.h>

#include <array>
#include <cstdio>
#include <map>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "drumbench/box.hpp"
#include "octave/mex/arrays.hpp"
#include "octave/mex/session.hpp"

namespace drumbench::mex {
namespace {

using Inputs = std::span<const mxArray*>;

/// MATLAB always has room for one output, even when the caller asks for none.
struct Outputs {
  mxArray** arrays;
  std::size_t wanted;
};

/// Callers hold numbers, never pointers, and no number is used twice: a stale one is an error.
class Sessions {
 public:
  std::size_t add(Session session) {
    open_.emplace(++last_, std::move(session));
    return last_;
  }

  Session& at(std::size_t number) {
    const auto found = open_.find(number);
    if (found == open_.end()) {
      throw std::invalid_argument("search " + std::to_string(number) + " does not exist or was deleted");
    }
    return found->second;
  }

  void remove(std::size_t number) {
    at(number);
    open_.erase(number);
  }

 private:
  std::map<std::size_t, Session> open_;
  std::size_t last_ = 0;
};

void require_usage(bool correct, const char* usage) {
  if (!correct) throw std::invalid_argument(std::string("usage: ") + usage);
}

drumbench_options read_options(Inputs names_and_values) {
  drumbench_options options = DRUMBENCH_DEFAULT_OPTIONS;
  for (std::size_t i = 0; i < names_and_values.size(); i += 2) {
    const std::string name = read_text(names_and_values[i], "an option's name");
    if (name == "threads") {
      options.threads = read_number(names_and_values[i + 1], name);
    } else if (name == "skin") {
      options.skin = read_real(names_and_values[i + 1], name);
    } else if (name == "margin") {
      options.margin = read_real(names_and_values[i + 1], name);
    } else {
      throw std::invalid_argument("there is no option '" + name + "', only 'threads', 'skin' and 'margin'");
    }
  }
  return options;
}

Cell read_cell(Inputs names_and_values, std::size_t dimension) {
  Cell cell;
  for (std::size_t i = 0; i < names_and_values.size(); i += 2) {
    const std::string name = read_text(names_and_values[i], "an option's name");
    if (name == "cell") {
      cell.edges = read_edges(names_and_values[i + 1], dimension);
    } else if (name == "periodic") {
      cell.periodic = read_periodic(names_and_values[i + 1], dimension);
    } else {
      throw std::invalid_argument("a step has no option '" + name + "', only 'cell' and 'periodic'");
    }
  }
  if (cell.edges.empty() && !cell.periodic.empty()) throw std::invalid_argument("'periodic' needs a 'cell'");
  return cell;
}

void start(Sessions& sessions, Inputs in, Outputs out) {
  require_usage(in.size() >= 3 && in.size() % 2 == 1 && out.wanted <= 1,
                "search = drumbench_search('new', kernel, dimension, name, value, ...)");
  Session session(read_text(in[1], "the kernel"), read_number(in[2], "the dimension"),
                  read_options(in.subspan(3)));
  out.arrays[0] = mxCreateDoubleScalar(static_cast<double>(sessions.add(std::move(session))));
}

void return_pairs(Session& session, Outputs out) {
  out.arrays[0] = pair_matrix(session.pairs());
  if (out.wanted > 1) out.arrays[1] = pair_matrix(session.began());
  if (out.wanted > 2) out.arrays[2] = pair_matrix(session.ended());
  if (out.wanted > 3) out.arrays[3] = number_column(session.previous_rows());
  if (out.wanted > 4) out.arrays[4] = number_column(session.ended_rows());
  if (out.wanted > 5) out.arrays[5] = row_matrix(session.shifts(), session.dimension());
}

void step(Sessions& sessions, Inputs in, Outputs out) {
  require_usage(in.size() >= 3 && out.wanted <= 6,
                "[pairs, began, ended, previous, ended_rows, shifts] = drumbench_search('step', search, "
                "boxes, present, name, value, ...)");
  Session& session = sessions.at(read_number(in[1], "the search"));
  const auto matrix = read_boxes(in[2], session.columns());
  const bool has_present = in.size() % 2 == 0;
  session.step(matrix, has_present ? read_absent(in[3], mxGetM(in[2])) : std::vector<std::size_t>(),
               read_cell(in.subspan(has_present ? 4 : 3), session.dimension()));
  return_pairs(session, out);
}

void step_spheres(Sessions& sessions, Inputs in, Outputs out) {
  require_usage(
      in.size() >= 4 && out.wanted <= 6,
      "[pairs, began, ended, previous, ended_rows, shifts] = drumbench_search('step_spheres', search, "
      "centres, radii, present, name, value, ...)");
  Session& session = sessions.at(read_number(in[1], "the search"));
  const auto centres = read_centres(in[2], session.dimension());
  const std::size_t count = mxGetM(in[2]);
  const bool has_present = in.size() % 2 == 1;
  session.step_spheres(centres, read_radii(in[3], count),
                       has_present ? read_absent(in[4], count) : std::vector<std::size_t>(),
                       read_cell(in.subspan(has_present ? 5 : 4), session.dimension()));
  return_pairs(session, out);
}

void list_kernels(Inputs in, Outputs out) {
  require_usage(in.size() == 1 && out.wanted <= 1, "names = drumbench_search('kernels')");
  out.arrays[0] = kernel_names();
}

void finish(Sessions& sessions, Inputs in, Outputs out) {
  require_usage(in.size() == 2 && out.wanted == 0, "drumbench_search('delete', search)");
  sessions.remove(read_number(in[1], "the search"));
}

void dispatch(Inputs in, Outputs out) {
  static Sessions sessions;
  const std::string command = in.empty() ? "" : read_text(in[0], "the command");
  if (command == "step") return step(sessions, in, out);
  if (command == "step_spheres") return step_spheres(sessions, in, out);
  if (command == "new") return start(sessions, in, out);
  if (command == "delete") return finish(sessions, in, out);
  if (command == "kernels") return list_kernels(in, out);
  throw std::invalid_argument("the command must be 'new', 'step', 'step_spheres', 'delete' or 'kernels'");
}

/// Raising a MATLAB error may skip destructors, so the error waits in an object that has none.
struct Failure {
  const char* id = nullptr;
  std::array<char, 1024> message{};
};

Failure failure(const char* id, const char* message) {
  Failure result{id};
  std::snprintf(result.message.data(), result.message.size(), "%s", message);
  return result;
}

Failure try_dispatch(Inputs in, Outputs out) {
  try {
    dispatch(in, out);
    return {};
  } catch (const InvalidBox& error) {
    return failure("drumbench:invalidBox", error.what());
  } catch (const std::invalid_argument& error) {
    return failure("drumbench:usage", error.what());
  } catch (const std::exception& error) {
    return failure("drumbench:failed", error.what());
  }
}

}  // namespace
}  // namespace drumbench::mex

void mexFunction(int output_count, mxArray* outputs[], int input_count, const mxArray* inputs[]) {
  // Otherwise `clear all` would unload the searches from under the numbers that callers hold.
  if (!mexIsLocked()) mexLock();
  const auto failure = drumbench::mex::try_dispatch({inputs, static_cast<std::size_t>(input_count)},
                                                    {outputs, static_cast<std::size_t>(output_count)});
  if (failure.id != nullptr) mexErrMsgIdAndTxt(failure.id, "%s", failure.message.data());
}
