// Algorithms on whole containers. Apple's Clang 14 lacks std::ranges.
#pragma once

#include <algorithm>
#include <functional>
#include <vector>

namespace drumbench {

template <class Range, class Value>
bool contains(const Range& range, const Value& value) {
  return std::find(range.begin(), range.end(), value) != range.end();
}

/// The range's size if the value is not in it.
template <class Range, class Value>
int index_of(const Range& range, const Value& value) {
  return static_cast<int>(std::find(range.begin(), range.end(), value) - range.begin());
}

/// The first item that passes the test, or null.
template <class Range, class Test>
auto* find_in(Range&& range, const Test& test) {
  const auto found = std::find_if(range.begin(), range.end(), std::ref(test));
  return found == range.end() ? nullptr : &*found;
}

template <class Range, class Test>
bool any_of(const Range& range, const Test& test) {
  return find_in(range, test) != nullptr;
}

template <class Item, class Test>
std::vector<Item> filtered(std::vector<Item> items, const Test& keep) {
  std::erase_if(items, std::not_fn(keep));
  return items;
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

/// Items with equal keys keep their order.
template <class Item, class Key>
void sort_by(std::vector<Item>& items, const Key& key) {
  std::stable_sort(items.begin(), items.end(),
                   [&](const Item& a, const Item& b) { return std::invoke(key, a) < std::invoke(key, b); });
}

}  // namespace drumbench
