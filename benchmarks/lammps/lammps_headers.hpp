// LAMMPS' classes. Its C interface can neither time the displacement check nor call us before the forces.
#pragma once

#include <fmt/format.h>

// Debian's LAMMPS headers use the system's fmt, but name a function that it has lost. Nothing here calls it.
#if FMT_VERSION >= 90000
namespace fmt {
template <class... Args, class Format>
format_args make_args_checked(const Format& format, const Args&... args);
}
#endif

#include <lammps/atom.h>
#include <lammps/domain.h>
#include <lammps/fix.h>
#include <lammps/force.h>
#include <lammps/lammps.h>
#include <lammps/library.h>
#include <lammps/modify.h>
#include <lammps/neigh_list.h>
#include <lammps/neighbor.h>
#include <lammps/pair.h>
#include <lammps/timer.h>
#include <lammps/update.h>
