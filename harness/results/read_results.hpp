#pragma once

#include "harness/results/json_field.hpp"
#include "harness/results/results.hpp"

namespace drumbench {

void read_json(const JsonField& field, Estimate& estimate);
void read_json(const JsonField& field, Timing& timing);
void read_json(const JsonField& field, Counts& counts);
void read_json(const JsonField& field, PluginOrigin& plugin);
void read_json(const JsonField& field, Measurement& measurement);
void read_json(const JsonField& field, Run& run);
void read_json(const JsonField& field, Skip& skip);
void read_json(const JsonField& field, Input& input);

/// For the experiments' records.
void to_json(nlohmann::json& out, const Estimate& estimate);
void to_json(nlohmann::json& out, const Timing& timing);

}  // namespace drumbench
