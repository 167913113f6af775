/* drumbench's neighbour searches, for C99 and later. Hand a search each step's boxes or spheres, and
 * read the pairs that overlap. No function throws, and none sets off a floating-point trap. Different
 * searches may be used from different threads at once. */
#ifndef DRUMBENCH_DRUMBENCH_H
#define DRUMBENCH_DRUMBENCH_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* --- Status codes ---
 *
 * Every call that can fail returns one. For its cause in words, see "Errors" below. */

/* Later versions may add codes, so take everything but DRUMBENCH_OK for an error. */
typedef enum drumbench_status {
  DRUMBENCH_OK = 0,
  /* These three leave the search as it was. */
  DRUMBENCH_INVALID_ARGUMENT = 1,
  DRUMBENCH_UNKNOWN_KERNEL = 2,
  DRUMBENCH_INVALID_BOX = 3,
  /* After these two, a search has no pairs and refuses every step. Destroy it. */
  DRUMBENCH_OUT_OF_MEMORY = 4,
  DRUMBENCH_FAILED = 5
} drumbench_status;

/* --- Making a search ---
 *
 * A search is one kernel (an algorithm, chosen by name) with its list of pairs. All kernels give the same
 * pairs, and differ only in time and memory. Keep one search for the whole run: it holds the payloads, and
 * most kernels are quick because they reuse the last step's work.
 *
 * You own the search, and end it with drumbench_destroy. The name and options that you pass are not read
 * after the call. The library owns the names that it returns, which last as long as the program. */

typedef struct drumbench_search drumbench_search;

/* Two boxes' indices, counted from 0, with a < b. */
typedef struct drumbench_pair {
  uint32_t a;
  uint32_t b;
} drumbench_pair;

/* Start from DRUMBENCH_DEFAULT_OPTIONS. Later versions add fields at the end, and zero is always the
 * default. */
typedef struct drumbench_options {
  /* sizeof(drumbench_options), which tells the library what fields the caller knows. */
  size_t size;
  /* The size of each pair's payload. It is zeroed when the pair begins, and aligned as by malloc. */
  size_t payload_bytes;
  /* The most threads that a step may use; by default one. The result does not depend on it. */
  size_t threads;
  /* For "verlet": the skin, as a fraction of the median box size. */
  double skin;
  /* Boxes with a gap of up to this length are a pair too. */
  double margin;
} drumbench_options;

#define DRUMBENCH_DEFAULT_OPTIONS \
  { sizeof(drumbench_options), 0, 0, 0.0, 0.0 }

/* The names that drumbench_create accepts, for index 0, 1, ..., and then NULL. */
const char* drumbench_kernel_name(size_t index);

/* `dimension` is 1, 2 or 3, and `options` may be NULL. On an error, *search becomes NULL. */
drumbench_status drumbench_create(const char* kernel, int dimension, const drumbench_options* options,
                                  drumbench_search** search);

/* Accepts NULL. */
void drumbench_destroy(drumbench_search* search);

/* --- Stepping ---
 *
 * Call drumbench_step once per time step; all the work is done there. The first step builds the kernel's
 * structure. Later steps reuse its memory, and allocate only when it must grow.
 *
 * You own the boxes. A body keeps its index, called its slot, from step to step: that is how the search knows
 * that two steps' pairs are the same contact. Boxes may have any size and move any distance. */

/* Takes one time step's `count` boxes, each its minima and then its maxima: xmin, ymin, xmax, ymax in 2D.
 * Boxes are closed, so touching counts. They are not read after the call. */
drumbench_status drumbench_step(drumbench_search* search, const double* boxes, size_t count);

/* The same in a periodic cell, which holds for this step only. Two different boxes are then a pair, once, if
 * one overlaps any image of the other. Boxes may be wrapped or lie many cells away, and a pair keeps its
 * payload when they wrap round.
 *
 * `edges` has `dimension` vectors of `dimension` numbers each, one after another. `periodic` has a flag for
 * each edge, or is NULL if all are periodic. A flat or infinite cell is a DRUMBENCH_INVALID_ARGUMENT. */
drumbench_status drumbench_step_periodic(drumbench_search* search, const double* boxes, size_t count,
                                         const double* edges, const int* periodic);

/* Marks one box as an empty slot, which overlaps nothing. A slot that passes to another body must be vacant
 * for one step, or that body inherits the payloads. */
drumbench_status drumbench_vacate(double* box, int dimension);

/* --- Spheres ---
 *
 * For spheres, or discs in 2D, these replace drumbench_step. You make no boxes, and the pairs are exactly the
 * spheres that touch: the distance of their centres is at most the sum of their radii plus the margin. Slots,
 * payloads and shifts work as for boxes, and one search may take both kinds of step. */

/* Reads your arrays in place. A centre is `dimension` numbers in a row. A stride is the distance in bytes
 * from one sphere's centre or radius to the next one's, so both may be fields of an array of structs. Strides
 * are multiples of sizeof(double), and a `radius_stride` of 0 gives all spheres the first radius.
 *
 * A NaN, an infinity, a negative radius or a number beyond 1e150 is a DRUMBENCH_INVALID_BOX. */
drumbench_status drumbench_step_spheres(drumbench_search* search, const double* centres, size_t centre_stride,
                                        const double* radii, size_t radius_stride, size_t count);

/* The same in a periodic cell, given as to drumbench_step_periodic. */
drumbench_status drumbench_step_spheres_periodic(drumbench_search* search, const double* centres,
                                                 size_t centre_stride, const double* radii,
                                                 size_t radius_stride, size_t count, const double* edges,
                                                 const int* periodic);

/* The radius that marks an empty slot, whose centre is then ignored. It is one particular NaN. */
double drumbench_vacant_radius(void);

/* --- Reading pairs and payloads ---
 *
 * A payload is what your simulation remembers about one contact, such as its friction spring. These calls
 * return pointers into the search's own arrays, so they copy nothing and cost next to nothing. Never free
 * them. Ask again after every step, which may move a pair and its payload to another index. */

/* The last step's pairs: all that overlap, those that began (the tail of all), and those that ended. These
 * arrays and the payloads belong to the search and last until its next step. An empty one may be NULL. */
const drumbench_pair* drumbench_pairs(const drumbench_search* search, size_t* count);
const drumbench_pair* drumbench_began(const drumbench_search* search, size_t* count);
const drumbench_pair* drumbench_ended(const drumbench_search* search, size_t* count);

/* One payload for each of drumbench_pairs. What you write there stays with its pair. */
void* drumbench_payloads(drumbench_search* search);

/* The final payload of each of drumbench_ended. */
const void* drumbench_ended_payloads(const drumbench_search* search);

/* `dimension` numbers for each of drumbench_pairs: what to add to box b, to get the nearest of its images
 * that touch box a. The first call after a step works them out, and returns NULL if there is no memory. */
const double* drumbench_shifts(drumbench_search* search);

/* --- Errors ---
 *
 * After a call has failed, these say why. Each thread has its own last error, and a call that succeeds does
 * not clear it. The library owns the text. */

/* The cause of this thread's last error, or "". It lasts until this thread's next error. */
const char* drumbench_last_error(void);

/* The index of the box or sphere behind this thread's last DRUMBENCH_INVALID_BOX. */
size_t drumbench_last_invalid_box(void);

#ifdef __cplusplus
}
#endif

#endif
