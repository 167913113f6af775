#include "workloads/traj/traj.hpp"

#include <algorithm>
#include <utility>

#include "workloads/crowding.hpp"

namespace drumbench {
namespace {

using traj::BlockKind;

class TrajReader final : public Trajectory {
 public:
  TrajReader(const std::string& path, const std::optional<Limits>& limits)
      : blocks_(path, limits), limits_(limits) {
    if (blocks_.read(content_) != BlockKind::kInfo) blocks_.fail_corrupt("its description is missing");
    try {
      info_ = traj::decode_info(content_, blocks_.version());
    } catch (const traj::Malformed& error) {
      blocks_.fail_corrupt(error.what());
    }
  }

  const TrajectoryInfo& info() const override { return info_; }

  bool next(Frame& frame) override {
    if (ended_) return false;
    const BlockKind kind = blocks_.read(content_);
    ended_ = kind == BlockKind::kEnd;
    if (ended_ && !blocks_.at_end()) blocks_.fail_corrupt("more data follow its end");
    if (!ended_ && kind != BlockKind::kFrame) blocks_.fail_corrupt("a block is of an unknown kind");
    try {
      traj::WordReader words(content_);
      if (!ended_) codec_.decode(words, blocks_.version(), info_, frame);
      if (blocks_.version() >= 2) traj::decode_doubts(words, info_.doubts);
      words.require_end();
    } catch (const traj::Malformed& error) {
      blocks_.fail_corrupt(error.what());
    }
    if (ended_ || !limits_) return !ended_;
    if (frame.ids.size() > limits_->boxes_per_frame)
      blocks_.fail("the frame has " + beyond_box_limit(*limits_));
    if (const auto cause = why_too_crowded(frame, info_.dimension, *limits_)) blocks_.fail(*cause);
    return true;
  }

  [[noreturn]] void refuse_frame(const std::string& cause) const override { blocks_.fail(cause); }

 private:
  traj::BlockReader blocks_;
  std::optional<Limits> limits_;
  traj::FrameCodec codec_;
  TrajectoryInfo info_;
  std::string content_;
  bool ended_ = false;
};

}  // namespace

bool is_traj(const std::string& path) {
  // A copy in text mode changes the magic number's line ending, but not the five bytes before it.
  try {
    const auto bytes = open_bytes(path);
    const std::string_view head = bytes->peek(5);
    return !head.empty() && traj::kMagic.starts_with(head);
  } catch (const CutOffData&) {
    // The text reader reports it, after the good frames of the files before it.
    return false;
  }
}

std::unique_ptr<Trajectory> open_traj(const std::string& path, const std::optional<Limits>& limits) {
  return std::make_unique<TrajReader>(path, limits);
}

TrajWriter::TrajWriter(const std::filesystem::path& path, const TrajectoryInfo& info) : blocks_(path) {
  blocks_.write(BlockKind::kInfo, traj::encode_info(info));
}

void TrajWriter::note(std::span<const std::string> doubts) {
  for (const std::string& doubt : doubts) {
    if (std::find(doubts_.begin(), doubts_.end(), doubt) == doubts_.end()) doubts_.push_back(doubt);
  }
}

void TrajWriter::write(const Frame& frame) {
  codec_.encode(frame, content_);
  finish_block(BlockKind::kFrame);
}

void TrajWriter::finish_block(BlockKind kind) {
  traj::encode_doubts(std::span(doubts_).subspan(std::exchange(doubts_written_, doubts_.size())), content_);
  blocks_.write(kind, content_);
}

void TrajWriter::commit() {
  content_.clear();
  finish_block(BlockKind::kEnd);
  blocks_.commit();
}

}  // namespace drumbench
