#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "drumbench/detail/pair_table.hpp"
#include "drumbench/pair.hpp"

namespace drumbench {

class PairList;

namespace detail {
/// Gives `heir` the pairs and how often each has begun. In `list`, each has then begun once.
void hand_over_counts(PairList& list, PairList& heir);
}  // namespace detail

// Reading the pairs
//
// The list holds the pairs that overlap now, and says which of them began or ended in the last step. It owns
// its arrays. The spans that it returns cost nothing and last until the next step, which may move a pair to
// another index. find() is one look-up in a hash table. Keeping the list up to date takes time in proportion
// to the pairs that changed, not to the pairs that it holds.

/// The overlapping pairs, kept across steps. Their order depends only on which pairs overlapped in which
/// steps, never on the kernel, its threads or the instruction set, so sums over them are reproducible.
class PairList {
 public:
  PairList();
  PairList(const PairList&) = delete;
  PairList& operator=(const PairList&) = delete;
  virtual ~PairList() = default;

  std::span<const Pair> pairs() const { return pairs_; }
  /// The pairs that began in the last step, sorted. They are the tail of pairs().
  std::span<const Pair> began() const { return pairs().last(began_count_); }
  /// The pairs that ended in the last step, sorted.
  std::span<const Pair> ended() const { return ended_; }

  /// The pair's index in pairs(), if it overlaps.
  std::optional<std::size_t> find(Pair pair) const;

  /// Takes in one step's changes and leaves `changes` empty.
  void apply(PairChanges& changes);

  virtual std::size_t bytes() const;

 protected:
  // A step replaces the payload of each pair in ended(), in that order, and then appends exactly once.
  virtual void append_payloads(std::size_t /*count*/, std::size_t /*capacity*/) {}
  virtual void replace_payload_by_last(std::size_t /*index*/) {}

 private:
  friend void detail::hand_over_counts(PairList& list, PairList& heir);

  void begin_all(std::span<const Pair> pairs);
  void end_all(std::span<const Pair> pairs);
  void remove(detail::PairTable::Entry& entry);

  std::vector<Pair> pairs_;
  std::vector<Pair> ended_;
  std::vector<Pair> scratch_;
  std::size_t began_count_ = 0;
  detail::PairTable table_;
};

// Payloads
//
// A payload is what your simulation remembers about one contact, such as its friction spring. The list owns
// the payloads, in one array parallel to pairs(), so a force loop reads both in order and looks nothing up.
// Write to them in place. A step may move them, so keep no pointer to one.

/// A PairList with a Payload per pair, value-initialised when the pair begins and destroyed when it ends.
template <class Payload>
class ContactList final : public PairList {
 public:
  /// payloads()[i] belongs to pairs()[i], so those of the pairs that began are the tail.
  std::span<Payload> payloads() { return payloads_; }
  std::span<const Payload> payloads() const { return payloads_; }

  /// From now on, a payload outlives its pair by one step, in ended_payloads().
  void keep_ended_payloads() { keeps_ended_ = true; }
  /// ended_payloads()[i] belonged to ended()[i]. Empty without keep_ended_payloads().
  std::span<const Payload> ended_payloads() const { return ended_payloads_; }

  std::size_t bytes() const override {
    const std::size_t payloads = payloads_.capacity() + ending_.capacity() + ended_payloads_.capacity();
    return PairList::bytes() + payloads * sizeof(Payload);
  }

 private:
  void append_payloads(std::size_t count, std::size_t capacity) override {
    payloads_.reserve(capacity);
    payloads_.resize(payloads_.size() + count);
    if (keeps_ended_) publish_ended(capacity);
  }

  void publish_ended(std::size_t capacity) {
    ended_payloads_.swap(ending_);
    ending_.clear();
    ending_.reserve(capacity / 4);
  }

  void replace_payload_by_last(std::size_t index) override {
    if (keeps_ended_) ending_.push_back(std::move(payloads_[index]));
    if (index + 1 != payloads_.size()) payloads_[index] = std::move(payloads_.back());
    payloads_.pop_back();
  }

  std::vector<Payload> payloads_;
  std::vector<Payload> ending_;
  std::vector<Payload> ended_payloads_;
  bool keeps_ended_ = false;
};

}  // namespace drumbench
