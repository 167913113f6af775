#pragma once

#include <array>
#include <cstddef>
#include <map>
#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace drumbench {

/// JSON that is carried along as it is. Null stands for none.
using SharedJson = std::shared_ptr<const nlohmann::json>;

SharedJson share(nlohmann::json value);

/// A place in a JSON document. Asking for what is not there throws an InputError that names the file and the
/// place, such as "measurements[3].boxes".
class JsonField {
 public:
  /// Throws InputError, with the line, unless the text is strict JSON.
  static JsonField parse(const std::string& text, std::string file);
  JsonField(SharedJson document, std::string file) : value_(std::move(document)), file_(std::move(file)) {}

  bool is_object() const;
  /// An object's member, unless it is absent or null.
  std::optional<JsonField> find(const std::string& key) const;
  JsonField operator[](const std::string& key) const;
  std::map<std::string, JsonField> members() const;
  std::vector<JsonField> items() const;

  void read(std::string& target) const;
  void read(bool& target) const;
  void read(double& target) const;
  void read(std::size_t& target) const;
  void read(int& target) const;
  void read(SharedJson& target) const { target = value_; }

  template <class T>
  void read(std::optional<T>& target) const {
    read(target.emplace());
  }

  template <class T>
  void read(std::vector<T>& target) const {
    for (const JsonField& item : items()) item.read(target.emplace_back());
  }

  template <std::size_t Size>
  void read(std::array<double, Size>& target) const {
    const std::vector<JsonField> numbers = items();
    if (numbers.size() != Size) refuse("must hold " + std::to_string(Size) + " numbers");
    for (std::size_t i = 0; i < Size; ++i) numbers[i].read(target[i]);
  }

  template <class T>
  void read(std::map<std::string, T>& target) const {
    for (const auto& [key, member] : members()) member.read(target[key]);
  }

  /// Any other type has a function read_json(field, target).
  template <class T>
  void read(T& target) const {
    read_json(*this, target);
  }

  template <class T>
  T as() const {
    T value{};
    read(value);
    return value;
  }

  /// Leaves `target` as it is if the member is absent.
  template <class T>
  void read_optional(const std::string& key, T& target) const {
    if (const auto member = find(key)) member->read(target);
  }

  [[noreturn]] void refuse(const std::string& cause) const;

 private:
  JsonField child(const nlohmann::json& value, std::string place) const;
  std::string place_of(const std::string& key) const { return place_.empty() ? key : place_ + "." + key; }

  SharedJson value_;
  std::string file_;
  std::string place_;
};

}  // namespace drumbench
