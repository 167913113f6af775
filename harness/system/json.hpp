#pragma once

#include <nlohmann/json.hpp>
#include <optional>
#include <string>

/// What is unset is null.
template <class T>
struct nlohmann::adl_serializer<std::optional<T>> {
  static void to_json(json& out, const std::optional<T>& in) { out = in ? json(*in) : json(); }
  static void from_json(const json& in, std::optional<T>& out) {
    if (!in.is_null()) out = in.get<T>();
  }
};

namespace drumbench {

using nlohmann::json;

template <class T>
void put_if_known(json& object, const char* key, const std::optional<T>& value) {
  if (value) object[key] = *value;
}

/// Names of files and labels need not be UTF-8.
inline std::string dump(const json& value, int indent = -1) {
  return value.dump(indent, ' ', false, json::error_handler_t::replace);
}

}  // namespace drumbench
