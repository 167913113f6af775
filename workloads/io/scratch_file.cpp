#include "workloads/io/scratch_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <utility>

#include "workloads/input_error.hpp"

namespace drumbench {
namespace {

/// macOS refuses a single transfer of 2 GB.
constexpr std::size_t kLargestTransfer = std::size_t{1} << 30;

std::string scratch_folder() {
  const char* chosen = std::getenv("TMPDIR");
  if (chosen != nullptr && *chosen != '\0') return chosen;
  return access("/var/tmp", W_OK) == 0 ? "/var/tmp" : "/tmp";
}

[[noreturn]] void fail_on_scratch(const std::string& action) {
  const std::string cause = std::strerror(errno);
  throw InputError(scratch_folder(), "cannot " + action + " a scratch file: " + cause +
                                         "; point TMPDIR at a writable folder with room, or lower --frames");
}

}  // namespace

ScratchFile::ScratchFile() {
  std::string name = scratch_folder() + "/drumbench-XXXXXX";
  descriptor_ = mkstemp(name.data());
  if (descriptor_ < 0) fail_on_scratch("create");
  unlink(name.c_str());
}

ScratchFile::ScratchFile(const std::string& path) : descriptor_(open(path.c_str(), O_RDONLY)) {
  struct stat status {};
  if (descriptor_ < 0 || fstat(descriptor_, &status) != 0) throw InputError(path, std::strerror(errno));
  size_ = status.st_size;
}

ScratchFile::ScratchFile(ScratchFile&& other) noexcept
    : descriptor_(std::exchange(other.descriptor_, -1)), size_(other.size_) {}

ScratchFile::~ScratchFile() {
  if (descriptor_ >= 0) close(descriptor_);
}

std::string ScratchFile::path() const {
  return "/dev/fd/" + std::to_string(descriptor_);
}

std::uint64_t ScratchFile::append_bytes(const void* data, std::size_t bytes) {
  for (std::size_t done = 0; done < bytes;) {
    const ssize_t count = pwrite(descriptor_, static_cast<const char*>(data) + done,
                                 std::min(bytes - done, kLargestTransfer), static_cast<off_t>(size_ + done));
    if (count < 0 && errno != EINTR) fail_on_scratch("write");
    done += std::max<ssize_t>(count, 0);
  }
  return std::exchange(size_, size_ + bytes);
}

std::uint64_t ScratchFile::read_bytes(std::uint64_t offset, void* data, std::size_t bytes) const {
  for (std::size_t done = 0; done < bytes;) {
    const ssize_t count = pread(descriptor_, static_cast<char*>(data) + done,
                                std::min(bytes - done, kLargestTransfer), static_cast<off_t>(offset + done));
    if (count == 0) throw InputError(path(), "the scratch file ends early");
    if (count < 0 && errno != EINTR) fail_on_scratch("read");
    done += std::max<ssize_t>(count, 0);
  }
  return offset + bytes;
}

}  // namespace drumbench
