// The binary arrays of VTK's XML files: raw or in base64, whole or in compressed blocks.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>

namespace drumbench {

/// What a file's root element says of all its arrays.
struct VtkPacking {
  bool big_endian = false;
  std::size_t header_bytes = 4;
  /// Such as "vtkZLibDataCompressor". Empty for none.
  std::string compressor;
};

/// The message completes "the array ...".
class DamagedArray : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The `size` bytes of the array that `data` starts with. Throws DamagedArray.
std::string unpack_vtk_array(std::string_view data, bool is_base64, const VtkPacking& packing,
                             std::uint64_t size);

}  // namespace drumbench
