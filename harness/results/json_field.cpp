#include "harness/results/json_field.hpp"

#include <algorithm>
#include <limits>

#include "harness/system/json.hpp"
#include "workloads/input_error.hpp"

namespace drumbench {
namespace {

/// Far deeper than any result. Copying or printing JSON recurses, so unbounded depth would overflow the
/// stack.
constexpr int kDeepestNesting = 64;

/// The library's message without its error number and position, and without the input that it quotes.
std::string cause_of(const json::exception& error) {
  std::string text = error.what();
  const std::size_t dash = text.find(" - ");
  text.erase(0, dash != std::string::npos ? dash + 3 : text.find("] ") + 2);
  return text.substr(0, std::min(text.find("; last read"), std::size_t{200}));
}

bool nests_too_deeply(const json& value, int levels_left) {
  if (!value.is_structured()) return false;
  return levels_left == 0 || std::any_of(value.begin(), value.end(), [&](const json& inner) {
           return nests_too_deeply(inner, levels_left - 1);
         });
}

}  // namespace

SharedJson share(json value) {
  return std::make_shared<const json>(std::move(value));
}

JsonField JsonField::parse(const std::string& text, std::string file) {
  SharedJson document;
  try {
    document = share(json::parse(text));
  } catch (const json::parse_error& error) {
    const auto end = text.begin() + static_cast<std::ptrdiff_t>(std::min(error.byte, text.size()));
    const auto line = 1 + std::count(text.begin(), end - (end != text.begin()), '\n');
    throw InputError(file, line, "not JSON, or damaged: " + cause_of(error));
  } catch (const json::exception& error) {
    throw InputError(file, "damaged JSON: " + cause_of(error));
  }
  if (nests_too_deeply(*document, kDeepestNesting)) throw InputError(file, "the JSON nests too deeply");
  return {std::move(document), std::move(file)};
}

bool JsonField::is_object() const {
  return value_->is_object();
}

std::optional<JsonField> JsonField::find(const std::string& key) const {
  if (!is_object()) refuse("must be an object");
  const auto member = value_->find(key);
  if (member == value_->end() || member->is_null()) return std::nullopt;
  return child(*member, place_of(key));
}

JsonField JsonField::operator[](const std::string& key) const {
  if (auto member = find(key)) return *std::move(member);
  child(*value_, place_of(key)).refuse("is missing");
}

std::map<std::string, JsonField> JsonField::members() const {
  if (!is_object()) refuse("must be an object");
  std::map<std::string, JsonField> all;
  for (const auto& [key, member] : value_->get_ref<const json::object_t&>()) {
    all.emplace(key, child(member, place_of(key)));
  }
  return all;
}

std::vector<JsonField> JsonField::items() const {
  if (!value_->is_array()) refuse("must be a list");
  std::vector<JsonField> all;
  for (const json& item : *value_)
    all.push_back(child(item, place_ + "[" + std::to_string(all.size()) + "]"));
  return all;
}

void JsonField::read(std::string& target) const {
  if (!value_->is_string()) refuse("must be text");
  target = value_->get<std::string>();
}

void JsonField::read(bool& target) const {
  if (!value_->is_boolean()) refuse("must be true or false");
  target = value_->get<bool>();
}

void JsonField::read(double& target) const {
  if (!value_->is_number()) refuse("must be a number");
  target = value_->get<double>();
}

void JsonField::read(std::size_t& target) const {
  if (!value_->is_number_integer() || value_->get<double>() < 0) refuse("must be a whole number, 0 or more");
  target = value_->get<std::size_t>();
}

void JsonField::read(int& target) const {
  std::size_t wide = 0;
  read(wide);
  if (wide > std::size_t{std::numeric_limits<int>::max()}) refuse("is too large");
  target = static_cast<int>(wide);
}

void JsonField::refuse(const std::string& cause) const {
  throw InputError(file_, "damaged: " + (place_.empty() ? "the document" : place_) + " " + cause);
}

JsonField JsonField::child(const json& value, std::string place) const {
  JsonField field(SharedJson(value_, &value), file_);
  field.place_ = std::move(place);
  return field;
}

}  // namespace drumbench
