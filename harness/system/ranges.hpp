// Algorithms on whole containers. Apple's Clang 14 lacks std::ranges, and plain loops compile much faster.
#pragma once

#include <algorithm>
#include <functional>
#include <vector>

namespace drumbench {

/// The first item that passes the test, or null.
template <class Range, class Test>
auto find_in(Range&& range, const Test& test) -> decltype(&*range.begin()) {
  for (auto& item : range) {
    if (std::invoke(test, item)) return &item;
  }
  return nullptr;
}

/// The range's size if the value is not in it.
template <class Range, class Value>
int index_of(const Range& range, const Value& value) {
  int index = 0;
  for (auto item = range.begin(); item != range.end() && *item != value; ++item) ++index;
  return index;
}

template <class Range, class Value>
bool contains(const Range& range, const Value& value) {
  return index_of(range, value) < std::ssize(range);
}

template <class Range, class Test>
bool any_of(const Range& range, const Test& test) {
  return find_in(range, test) != nullptr;
}

template <class Item, class Test>
std::vector<Item> filtered(const std::vector<Item>& items, const Test& keep) {
  std::vector<Item> kept;
  for (const Item& item : items) {
    if (std::invoke(keep, item)) kept.push_back(item);
  }
  return kept;
}

template <class Range, class Function>
auto transformed(const Range& range, const Function& function) {
  std::vector<std::decay_t<std::invoke_result_t<Function, decltype(*range.begin())>>> results;
  results.reserve(range.size());
  for (const auto& item : range) results.push_back(std::invoke(function, item));
  return results;
}

template <class Container, class Range>
void append(Container& to, const Range& range) {
  to.insert(to.end(), range.begin(), range.end());
}

/// For short lists. Items with equal keys keep their order.
template <class Item, class Key>
void sort_by(std::vector<Item>& items, const Key& key) {
  for (std::size_t next = 1; next < items.size(); ++next) {
    for (std::size_t i = next; i > 0 && std::invoke(key, items[i]) < std::invoke(key, items[i - 1]); --i)
      std::swap(items[i], items[i - 1]);
  }
}

}  // namespace drumbench
