#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "harness/suite/experiments.hpp"
#include "harness/suite/experiments/complexity.hpp"
#include "workloads/input_error.hpp"

namespace drumbench::complexity {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

/// pmccabe alone finds none of these functions.
constexpr const char* kModernCpp = R"(
#define OPEN { \
  if (
namespace a::b {
template <int Dim, class Less = std::less<int>>
class Tree final : public Kernel<Dim> {
 public:
  explicit Tree(int n) : size_(n > 0 ? n : 1), depth_{1} { if (n) grow(); }
  [[nodiscard]] int limit(int&& x = {}) const noexcept { return x ? 1'000 : '}'; }
  void update() override { auto&& all = get("if ( {"); run([&](int i) { if (i && ok) go(); }); }
  template <class V> requires (Dim > 1)
  auto pick(V v) -> std::array<int, 2> { if constexpr (Dim == 2) return {}; /* while */ }
  int& operator[](int i) { return i; }  // for {
  bool operator()(int a, int b) { return a || b; }
  friend bool operator==(Tree a, Tree b) { return true; }
  enum class Kind : char { kOne, kTwo };
  struct alignas(64) Node { bool ok() const { switch (kind) { case 1: case 2: case 3: break; } } };
  std::array<int, sizeof(int)> table_{};
};
template <int Dim>
void Tree<Dim>::grow() { for (;;) {} }
}
)";

constexpr const char* kShared = R"(
struct NeighbourSearch {
  void update() { kernel_->update(); }
  void update_contacts() { kernel_->find_changes(); }
};
struct Table { void insert() { if (a) {} } };
void unused() { if (a) {} }
)";

constexpr const char* kKernel = R"(
bool test() { return a && b; }
void climb() { if (test()) climb(); }
struct Toy {
  Toy() {}
  void update() { if (first) rebuild(); climb(); std::sort(); list_.insert(); }
  void find_changes() { test(); test(); table_.insert(); }
  void rebuild() { for (;;) sort(); }
  void sort() { while (test()) {} }
  void validate() { check(); }
  void check() { if (a) {} }
  std::vector<int> list_;
  using Store = Table;
  Store table_;
};
)";

class Complexity : public testing::Test {
 protected:
  void SetUp() override {
    if (!pmccabe_version()) GTEST_SKIP() << "pmccabe is not installed";
  }

  static KernelComplexity of_toy(const std::string& kernel) {
    Sources sources;
    sources.add("kernels/toy/toy.cpp", kernel);
    sources.add("kernels/common/shared.hpp", kShared);
    count_complexity(sources.functions);
    return complexity_by_phase("toy", sources);
  }
};

TEST_F(Complexity, CountsEveryFunctionOfModernCpp) {
  Sources sources;
  sources.add("tree.hpp", kModernCpp);
  count_complexity(sources.functions);
  std::vector<std::string> rows;
  for (const Function& f : sources.functions) {
    rows.push_back(std::to_string(f.line) + " " + f.full_name() + " " + std::to_string(f.complexity));
  }
  EXPECT_THAT(rows, ElementsAre("8 Tree::Tree 3", "9 Tree::limit 2", "10 Tree::update 3", "12 Tree::pick 2",
                                "13 Tree::operator[] 1", "14 Tree::operator() 2", "15 Tree::operator== 1",
                                "17 Node::ok 4", "21 Tree::grow 2"));
}

TEST(Functions, CodeOutsideAnyKnownFunctionIsAnError) {
  for (const char* text : {"\nauto f = [](int a) { return a; };", "\nvoid f() {", "\n}"}) {
    EXPECT_THAT([&] { Sources().add("odd.hpp", text); },
                ThrowsMessage<InputError>(HasSubstr("odd.hpp: line 2")));
  }
}

TEST(Functions, AnyCutOfASourceIsSplitOrRefused) {
  const std::string_view whole = kModernCpp;
  for (std::size_t cut = 0; cut < whole.size(); ++cut) {
    for (const std::string_view part : {whole.substr(0, cut), whole.substr(cut)}) {
      try {
        Sources sources;
        sources.add("cut.hpp", part);
        for (const Function& function : sources.functions) EXPECT_EQ(function.body.back().text, "}");
      } catch (const InputError& error) {
        EXPECT_THAT(error.what(), HasSubstr("cut.hpp"));
      }
    }
  }
}

TEST_F(Complexity, PhasesFollowTheCalls) {
  const KernelComplexity toy = of_toy(kKernel);
  std::vector<std::string> rows;
  for (const FunctionComplexity& f : toy.functions)
    rows.push_back(f.name + " " + f.phase + (f.shared ? " shared" : ""));
  EXPECT_THAT(
      rows, ElementsAre("test update", "climb update", "Toy::Toy initialisation", "Toy::update update",
                        "Toy::find_changes contacts", "Toy::rebuild initialisation",
                        "Toy::sort initialisation", "NeighbourSearch::update update shared",
                        "NeighbourSearch::update_contacts contacts shared", "Table::insert contacts shared"));
  const auto numbers = [](const PhaseComplexity& p) {
    return std::vector{p.initialisation, p.update, p.contacts};
  };
  EXPECT_THAT(numbers(toy.as_written), ElementsAre(5, 7, 4));
  // The contact list has two copies of test()'s decision and one of insert()'s.
  EXPECT_THAT(numbers(toy.inlined), ElementsAre(4, 4, 4));
}

TEST_F(Complexity, AFunctionInNoPhaseIsAnError) {
  EXPECT_THAT([] { of_toy(std::string(kKernel) + "void orphan() { if (a) {} }"); },
              ThrowsMessage<InputError>(HasSubstr("orphan")));
}

TEST_F(Complexity, EveryFunctionOfTheRealKernelsHasItsPhase) {
  const nlohmann::json record = complexity_experiment(CoreKind::performance);
  ASSERT_EQ(record.value("unavailable", ""), "");
  ASSERT_EQ(record.at("kernels").size(), 4U);
  for (const nlohmann::json& kernel : record.at("kernels")) {
    const std::string name = kernel.at("kernel");
    std::vector<std::string> rows;
    for (const nlohmann::json& f : kernel.at("functions"))
      rows.push_back(f.value("name", "") + " " + f.value("phase", ""));
    const std::map<std::string, std::string> filters = {
        {"paper-sweep", "PaperSweep::find_changes contacts"},
        {"paper-quadtree", "PaperQuadtree::filter_candidates contacts"}};
    const std::string filter = filters.contains(name) ? filters.at(name) : "filter contacts";
    EXPECT_THAT(rows, testing::IsSupersetOf<std::string>(
                          {"PairList::apply contacts", filter, "require_valid update"}));
    EXPECT_THAT(rows, testing::Each(testing::Not(HasSubstr("validate"))));
  }
}

}  // namespace
}  // namespace drumbench::complexity
