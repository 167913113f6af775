#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "drumbench/contact_list.hpp"

namespace drumbench::c_api {

/// A ContactList whose payloads are plain bytes, of a size chosen at run time. It keeps the ended ones.
class ByteContactList final : public PairList {
 public:
  explicit ByteContactList(std::size_t payload_bytes) : width_(payload_bytes) {}

  std::byte* payloads() { return payloads_.data(); }
  /// For an owner that lends the payloads out, and must swap in a copy before a step moves them.
  std::vector<std::byte>& payload_storage() { return payloads_; }
  const std::byte* ended_payloads() const { return ended_payloads_.data(); }

 private:
  void append_payloads(std::size_t count, std::size_t capacity) override {
    payloads_.reserve(capacity * width_);
    payloads_.resize(payloads_.size() + count * width_);
    ended_payloads_.swap(ending_);
    ending_.clear();
    ending_.reserve(capacity / 4 * width_);
  }

  void replace_payload_by_last(std::size_t index) override {
    std::byte* payload = payloads_.data() + index * width_;
    const std::byte* last = payloads_.data() + payloads_.size() - width_;
    ending_.insert(ending_.end(), payload, payload + width_);
    if (payload != last) std::copy_n(last, width_, payload);
    payloads_.resize(payloads_.size() - width_);
  }

  std::size_t width_;
  std::vector<std::byte> payloads_;
  std::vector<std::byte> ending_;
  std::vector<std::byte> ended_payloads_;
};

}  // namespace drumbench::c_api
