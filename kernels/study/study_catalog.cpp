#include "kernels/study/study_catalog.hpp"

namespace drumbench::detail {

#define DRUMBENCH_KERNEL DRUMBENCH_DECLARE_KERNEL
#define DRUMBENCH_OTHER_VARIANT(name, variant, space) DRUMBENCH_DECLARE_KERNEL(name, space)
#include "drumbench_study_variants.def"
#include "kernels/paper/kernels.def"
#undef DRUMBENCH_KERNEL
#undef DRUMBENCH_OTHER_VARIANT

const Catalog& study_catalog() {
  static const Catalog instance = [] {
    Catalog catalog = library_catalog();
#define DRUMBENCH_KERNEL(name, space) catalog.add(name, "inline", space::definition());
#include "kernels/paper/kernels.def"
#define DRUMBENCH_OTHER_VARIANT(name, variant, space) catalog.add(name, variant, space::definition());
#include "drumbench_study_variants.def"
    return catalog;
  }();
  return instance;
}

}  // namespace drumbench::detail
