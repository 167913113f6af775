/* A complete drumbench plug-in. Each step it sorts the boxes along an axis, and tests each against those that
 * start before it ends. Copy this folder, and put your own method into update() and find_pairs(). It is both
 * C99 and C++20. From the checkout:
 *
 *   cc -O2 -shared -fPIC -I kernels/include examples/plugin/my_kernel.c -o my_kernel.so
 *   build/drumbench verify drum:1000 --plugin my_kernel.so --kernels my-kernel
 */
#include <drumbench/plugin.h>
#include <stdlib.h>

typedef struct {
  double start;
  uint32_t slot;
} Entry;

/* The arrays are kept from step to step, so that a steady step need not allocate them. */
typedef struct {
  Entry* entries;
  size_t entry_count;
  size_t entry_capacity;
  drumbench_plugin_pair* pairs;
  size_t pair_capacity;
  int axis;
} State;

static int out_of_memory(drumbench_plugin_search* search) {
  search->message = "out of memory";
  return DRUMBENCH_PLUGIN_FAILED;
}

/* Its minima are box[0] to box[dimension - 1], and its maxima follow them. */
static const double* box_in(const drumbench_plugin_search* search, uint32_t slot) {
  return search->boxes + (size_t)slot * 2 * search->dimension;
}

/* Touching counts. Joining with & and not && spares a branch that is hard to predict. */
static int overlap(const double* one, const double* other, int dimension) {
  int all = 1;
  for (int axis = 0; axis < dimension; ++axis) {
    all &= (one[axis] <= other[dimension + axis]) & (other[axis] <= one[dimension + axis]);
  }
  return all;
}

static int by_start(const void* one, const void* other) {
  const double left = ((const Entry*)one)->start;
  const double right = ((const Entry*)other)->start;
  return (left > right) - (left < right);
}

/* Returns 0 if there is no memory for it. */
static int add_pair(drumbench_plugin_search* search, uint32_t a, uint32_t b) {
  State* state = (State*)search->state;
  if (search->pair_count == state->pair_capacity) {
    const size_t capacity = 2 * state->pair_capacity + 1024;
    drumbench_plugin_pair* pairs = (drumbench_plugin_pair*)realloc(state->pairs, capacity * sizeof *pairs);
    if (pairs == NULL) return 0;
    search->pairs = state->pairs = pairs;
    state->pair_capacity = capacity;
  }
  const drumbench_plugin_pair pair = {a, b};
  state->pairs[search->pair_count++] = pair;
  return 1;
}

/* `--plugin my_kernel.so:axis=1` sorts along y. */
static const drumbench_plugin_parameter parameters[] = {{"axis", 0}};

static int create(drumbench_plugin_search* search) {
  const int has_parameters = search->size > offsetof(drumbench_plugin_search, parameters);
  const double axis = has_parameters ? search->parameters[0] : parameters[0].usual;
  if (axis < 0 || axis >= search->dimension || axis != (int)axis) {
    search->message = "this input has no such axis";
    return DRUMBENCH_PLUGIN_DECLINED;
  }
  State* state = (State*)calloc(1, sizeof(State));
  if (state == NULL) return out_of_memory(search);
  state->axis = (int)axis;
  search->state = state;
  return DRUMBENCH_PLUGIN_OK;
}

static int update(drumbench_plugin_search* search) {
  State* state = (State*)search->state;
  if (search->slots > state->entry_capacity) {
    Entry* entries = (Entry*)realloc(state->entries, search->slots * sizeof *entries);
    if (entries == NULL) return out_of_memory(search);
    state->entries = entries;
    state->entry_capacity = search->slots;
  }
  state->entry_count = 0;
  for (uint32_t slot = 0; slot < search->slots; ++slot) {
    const double* box = box_in(search, slot);
    const Entry entry = {box[state->axis], slot};
    if (!drumbench_plugin_is_vacant(box)) state->entries[state->entry_count++] = entry;
  }
  if (state->entry_count > 1) qsort(state->entries, state->entry_count, sizeof(Entry), by_start);
  return DRUMBENCH_PLUGIN_OK;
}

static int find_pairs(drumbench_plugin_search* search) {
  const State* state = (State*)search->state;
  const Entry* entries = state->entries;
  const int dimension = search->dimension;
  search->pair_count = 0;
  for (size_t i = 0; i < state->entry_count; ++i) {
    const double* box = box_in(search, entries[i].slot);
    const double end = box[dimension + state->axis];
    for (size_t j = i + 1; j < state->entry_count && entries[j].start <= end; ++j) {
      if (!overlap(box, box_in(search, entries[j].slot), dimension)) continue;
      if (!add_pair(search, entries[i].slot, entries[j].slot)) return out_of_memory(search);
    }
  }
  return DRUMBENCH_PLUGIN_OK;
}

static size_t bytes(const drumbench_plugin_search* search) {
  const State* state = (State*)search->state;
  return state->entry_capacity * sizeof(Entry) + state->pair_capacity * sizeof(drumbench_plugin_pair);
}

static void destroy(drumbench_plugin_search* search) {
  State* state = (State*)search->state;
  free(state->entries);
  free(state->pairs);
  free(state);
}

const drumbench_plugin_kernel* drumbench_plugin(void) {
  static const drumbench_plugin_kernel kernel = {
      .version = DRUMBENCH_PLUGIN_VERSION,
      .size = sizeof(drumbench_plugin_kernel),
      .name = "my-kernel",
      .summary = "sorts along an axis every step",
      .flags = 0,
      .create = create,
      .update = update,
      .find_pairs = find_pairs,
      .bytes = bytes,
      .destroy = destroy,
      .parameters = parameters,
      .parameter_count = sizeof parameters / sizeof *parameters,
  };
  return &kernel;
}
