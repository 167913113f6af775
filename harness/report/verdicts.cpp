// The section on the paper's claims.

#include <fmt/format.h>

#include <algorithm>

#include "harness/report/sections.hpp"
#include "harness/report/words.hpp"

namespace drumbench::report {
namespace {

std::size_t count_with(std::span<const claims::ClaimVerdict> verdicts, const char* verdict) {
  return std::count_if(verdicts.begin(), verdicts.end(),
                       [&](const claims::ClaimVerdict& each) { return each.verdict == verdict; });
}

std::string tally(std::span<const claims::ClaimVerdict> verdicts) {
  std::vector<std::string> parts;
  for (const char* verdict : {"confirmed", "contradicted", "inconclusive", "not measured"}) {
    if (const std::size_t count = count_with(verdicts, verdict))
      parts.push_back(fmt::format("{} {}", count, verdict));
  }
  return fmt::format("The paper's {} claims on {}: {}.", verdicts.size(), verdicts[0].machine, listed(parts));
}

std::string as_sentence(const std::string& text) {
  return text.empty() || text.ends_with('.') ? text : text + ".";
}

std::string findings(const claims::ClaimVerdict& verdict, const std::string& usual_machine) {
  std::string text = as_sentence(verdict.measured);
  if (!verdict.machine.empty() && verdict.machine != usual_machine && verdict.verdict != "not measured") {
    text = "On " + verdict.machine + ": " + text;
  }
  for (const std::string& caveat : verdict.caveats) text += " " + as_sentence(caveat);
  return verdict.command.empty() ? text : text + " To measure it: " + verdict.command;
}

Table claims_table(std::span<const claims::ClaimVerdict> verdicts) {
  Table table{.id = "claims",
              .title = "The verdict on each claim",
              .caption = "Brackets hold 95% intervals.",
              .folded = count_with(verdicts, "not measured") == verdicts.size(),
              .columns = {{"Id"},
                          {"Verdict", ColumnKind::verdict},
                          {"Claim", ColumnKind::prose},
                          {"In the paper", ColumnKind::prose},
                          {"Measured", ColumnKind::prose}}};
  for (const claims::ClaimVerdict& each : verdicts) {
    table.rows.push_back({text_cell(each.id), text_cell(each.verdict), text_cell(each.claim),
                          text_cell(each.paper), text_cell(findings(each, verdicts[0].machine))});
  }
  return table;
}

Table conditions_table(std::span<const claims::ClaimVerdict> verdicts) {
  Table table{
      .id = "claim-conditions",
      .title = "The conditions behind each verdict",
      .caption = "A condition holds or fails only if the figure's whole interval does.",
      .folded = true,
      .columns = {{"Id"}, {"Measured", ColumnKind::prose}, {"Wanted", ColumnKind::prose}, {"Outcome"}}};
  for (const claims::ClaimVerdict& verdict : verdicts) {
    for (const claims::Condition& condition : verdict.conditions) {
      table.rows.push_back({text_cell(verdict.id), text_cell(condition.measured), text_cell(condition.wanted),
                            text_cell(claims::name_of(condition.outcome))});
    }
  }
  return table;
}

Table by_machine_table(std::span<const claims::ClaimVerdict> verdicts) {
  Table table{.id = "claims-by-machine", .title = "The verdicts on each machine", .columns = {{"Id"}}};
  for (const claims::ClaimVerdict& verdict : verdicts) {
    if (verdict.by_machine.empty()) continue;
    std::vector<Cell>& row = table.rows.emplace_back(1, text_cell(verdict.id));
    for (const claims::ClaimVerdict::OnMachine& each : verdict.by_machine) {
      if (table.rows.size() == 1) table.columns.push_back({each.machine, ColumnKind::verdict});
      row.push_back(text_cell(each.verdict));
    }
  }
  return table;
}

}  // namespace

Section claims_section(std::span<const claims::ClaimVerdict> verdicts) {
  Section section{"claims", "The paper's claims"};
  section.paragraphs = {tally(verdicts) + " " + claims::kClaimsCaveat +
                        " Each comes from a rule in docs/claims.md that was fixed beforehand."};
  section.tables = {claims_table(verdicts), by_machine_table(verdicts), conditions_table(verdicts)};
  std::erase_if(section.tables, [](const Table& table) { return table.rows.empty(); });
  for (Table& table : section.tables) table.folded = table.folded || section.tables[0].folded;
  return section;
}

}  // namespace drumbench::report
