#pragma once

#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <vector>

#include "kernels/common/vectors.hpp"

namespace drumbench::detail::pruned_tree {

using NodeId = std::uint32_t;

/// No node, or no box.
inline constexpr std::uint32_t kNone = ~std::uint32_t{0};

/// Nodes by index. A free node's `parent` is the next free one.
template <class Node>
class Pool {
 public:
  Node& operator[](NodeId id) { return nodes_[id]; }
  const Node& operator[](NodeId id) const { return nodes_[id]; }

  /// Invalidates references.
  NodeId add(const Node& node) {
    ++used_;
    if (free_ == kNone) {
      if (nodes_.size() + 1 >= kNone) throw std::length_error("more than 2^32 tree nodes");
      nodes_.push_back(node);
      return static_cast<NodeId>(nodes_.size() - 1);
    }
    const NodeId id = free_;
    free_ = nodes_[id].parent;
    nodes_[id] = node;
    return id;
  }

  void remove(NodeId id) {
    --used_;
    nodes_[id].parent = free_;
    free_ = id;
  }

  void clear() {
    nodes_.clear();
    free_ = kNone;
    used_ = 0;
  }

  void reserve(std::size_t nodes) { reserve_with_headroom(nodes_, nodes); }
  std::size_t used() const { return used_; }
  std::size_t bytes() const { return bytes_of("tree nodes", nodes_); }

 private:
  std::vector<Node> nodes_;
  NodeId free_ = kNone;
  std::size_t used_ = 0;
};

}  // namespace drumbench::detail::pruned_tree
