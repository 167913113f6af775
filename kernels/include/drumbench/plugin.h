/* The interface through which `drumbench --plugin FILE` races a kernel from a shared library.
 *
 * The library defines one function, drumbench_plugin(), and need link nothing of drumbench. This header
 * stands alone, and compiles as C99 and as C++11.
 *
 * Within a version, structs grow only at their end, and a new member's zero means what its absence did. So
 * a plug-in keeps working with later releases without being rebuilt. */
#ifndef DRUMBENCH_PLUGIN_H
#define DRUMBENCH_PLUGIN_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

#ifdef __cplusplus
extern "C" {
#endif

/* --- Constants ---
 *
 * The version that a plug-in declares, the codes that it returns, and the flags that say what it can do. */

/* Changes only if older plug-ins can no longer work. A plug-in of another version is refused. */
#define DRUMBENCH_PLUGIN_VERSION 1

/* What create, update and find_pairs return. After anything but OK, the search is only destroyed. */
enum {
  DRUMBENCH_PLUGIN_OK = 0,
  /* The kernel is not made for this input, such as its dimension. It is skipped, with its message. */
  DRUMBENCH_PLUGIN_DECLINED = 1,
  /* Something went wrong, such as an allocation. It is reported as an error, with its message. */
  DRUMBENCH_PLUGIN_FAILED = 2
};

/* The bits of drumbench_plugin_kernel.flags. */
enum {
  /* find_pairs gives the pairs that began and ended in this step, instead of all that overlap. */
  DRUMBENCH_PLUGIN_GIVES_CHANGES = 1,
  /* The kernel can use several threads. Without this flag, `threads` is always 1. */
  DRUMBENCH_PLUGIN_USES_THREADS = 2
};

/* --- Exchanging boxes and pairs ---
 *
 * One struct carries each step's boxes in and its pairs out. drumbench owns the boxes, and you own your state
 * and the pairs. Your kernel's time includes taking its pairs into drumbench's contact list. That is cheapest
 * if you give only the changes, or else all pairs in nearly the same order every step. */

/* Two different slots, in either order. */
typedef struct drumbench_plugin_pair {
  uint32_t a;
  uint32_t b;
} drumbench_plugin_pair;

/* One replay of a trajectory. drumbench owns this struct, and passes the same one to every call, always
 * from the same thread: create, then update and find_pairs for each step, then destroy. */
typedef struct drumbench_plugin_search {
  /* --- Set by drumbench, before create --- */
  /* Its sizeof(drumbench_plugin_search), which tells whether it has a member that was added later. */
  size_t size;
  /* 1, 2 or 3. */
  int32_t dimension;
  /* The most threads that a step may use, the calling one included. */
  int32_t threads;

  /* --- Set by drumbench, before each update; unchanged until find_pairs has returned --- */
  /* 2 * dimension doubles per slot: the minima, then the maxima. A box is finite and closed, so touching
   * counts as overlap. Between steps it may move any distance, change its size, appear or vanish. The next
   * step overwrites these boxes, so copy what you need to remember. */
  const double* boxes;
  /* May be 0, and may change from step to step. A slot past the end counts as vacant. */
  size_t slots;

  /* --- Set by the plug-in --- */
  /* Yours. NULL at first. */
  void* state;
  /* By find_pairs: all overlapping pairs, each once, in any order. With GIVES_CHANGES, only those that
   * began, which in the first step is all. The memory is yours, and must last until the next call. */
  const drumbench_plugin_pair* pairs;
  size_t pair_count;
  /* By find_pairs, with GIVES_CHANGES: the pairs that ended, also because a box vanished. A pair's entry
   * here cancels one in `pairs`. */
  const drumbench_plugin_pair* ended;
  size_t ended_count;
  /* With DECLINED or FAILED: why. It must last until the next call. */
  const char* message;

  /* --- Set by drumbench, before create; the first release lacks this, so check `size` --- */
  /* One finite value for each of your kernel's parameters, in their order. They last until destroy. */
  const double* parameters;
} drumbench_plugin_search;

/* --- Describing your kernel ---
 *
 * Fill one static drumbench_plugin_kernel with a name and your functions, and return it from
 * drumbench_plugin(). Only find_pairs is required. Its functions run in a child process, so a crash or a hang
 * is reported and the other kernels are still measured. */

/* A number that the user may set, as in `--plugin my.so:reach=0.5`. Each such --plugin is a kernel of its
 * own. */
typedef struct drumbench_plugin_parameter {
  /* Spelt like a kernel's name. */
  const char* name;
  /* Its value unless the user gives one. */
  double usual;
} drumbench_plugin_parameter;

/* No function may let an exception escape. */
typedef struct drumbench_plugin_kernel {
  /* DRUMBENCH_PLUGIN_VERSION. It is the first member in every version. */
  uint32_t version;
  /* sizeof(drumbench_plugin_kernel). */
  uint32_t size;
  /* For --kernels and the report: a letter, then up to 31 letters, digits, '-' and '_'. */
  const char* name;
  /* One line for `drumbench kernels`. May be NULL. */
  const char* summary;
  uint32_t flags;

  /* Not timed. May be NULL. */
  int (*create)(drumbench_plugin_search* search);
  /* A step's first timed phase: brings the structure up to date. May be NULL. */
  int (*update)(drumbench_plugin_search* search);
  /* The second timed phase. */
  int (*find_pairs)(drumbench_plugin_search* search);
  /* Between steps, not timed: the memory that the kernel holds. May be NULL, and then none is reported. */
  size_t (*bytes)(const drumbench_plugin_search* search);
  /* Not timed. Called only if create succeeded. May be NULL. */
  void (*destroy)(drumbench_plugin_search* search);

  /* May be NULL and 0. */
  const drumbench_plugin_parameter* parameters;
  size_t parameter_count;
} drumbench_plugin_kernel;

/* The function that a plug-in defines. What it returns must last as long as the library is loaded. */
#ifdef __GNUC__
__attribute__((visibility("default")))
#endif
const drumbench_plugin_kernel*
drumbench_plugin(void);

/* --- Reading boxes ---
 *
 * Skip the vacant slots. The test is inline, and reads one double. */

/* Whether a slot holds no box, and so overlaps nothing. All its coordinates are then NaN. This test reads
 * the bits, so it also works under -ffast-math. */
static inline int drumbench_plugin_is_vacant(const double* box) {
  uint64_t bits;
  memcpy(&bits, box, sizeof bits);
  return (bits << 1) > (UINT64_C(0x7ff) << 53);
}

#ifdef __cplusplus
}
#endif

#endif
