// pmccabe's own parser silently skips templates and final classes. So we find the functions, and it counts
// their bodies.
#include "harness/suite/experiments/complexity.hpp"

#include <algorithm>
#include <cctype>

#include "harness/system/ranges.hpp"
#include "workloads/input_error.hpp"

namespace drumbench::complexity {
namespace {

constexpr std::string_view kOpening = "([{<";
constexpr std::string_view kClosing = ")]}>";

bool is_word(char c) {
  return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_';
}

bool is_digit(char c) {
  return c >= '0' && c <= '9';
}

std::size_t length_through(std::string_view text, std::string_view end) {
  const std::size_t at = text.find(end, 1);
  return at == std::string_view::npos ? text.size() : at + end.size();
}

std::size_t length_with_escapes(std::string_view text, char end) {
  std::size_t at = 1;
  while (at < text.size() && text[at] != end) at += text[at] == '\\' ? 2 : 1;
  return std::min(at + 1, text.size());
}

/// Zero unless the text starts with something that is left out.
std::size_t ignored_length(std::string_view text) {
  if (text.starts_with("//")) return length_through(text, "\n");
  if (text.starts_with("/*")) return length_through(text, "*/");
  // The timed kernels are compiled without these statements.
  if (text.starts_with("DRUMBENCH_COUNT(")) return length_through(text, ";");
  if (text.starts_with("[[")) return length_through(text, "]]");
  if (text.starts_with('#')) return length_with_escapes(text, '\n');
  return std::isspace(static_cast<unsigned char>(text[0])) != 0 ? 1 : 0;
}

std::size_t literal_length(std::string_view text) {
  if (text[0] == '"' || text[0] == '\'') return length_with_escapes(text, text[0]);
  if (!is_digit(text[0])) return 0;
  return std::find_if(text.begin(), text.end(), [](char c) { return !is_word(c) && c != '.' && c != '\''; }) -
         text.begin();
}

std::size_t symbol_length(std::string_view text) {
  if (is_word(text[0])) return std::find_if_not(text.begin(), text.end(), is_word) - text.begin();
  for (const char* pair : {"::", "->", "&&", "||", "<=", "==", "!="}) {
    if (text.starts_with(pair)) return 2;
  }
  return 1;
}

/// The project's format puts a space on both sides of the operator, and none before a reference.
bool is_rvalue_reference(std::string_view source, std::size_t at) {
  return at > 0 && (is_word(source[at - 1]) || source[at - 1] == '>') && source.substr(at).starts_with("&& ");
}

/// C++ without its comments, attributes and preprocessor lines. Every literal becomes "0", and the && of an
/// rvalue reference becomes "&", so that it is not taken for a decision.
std::vector<Token> tokenise(std::string_view source) {
  std::vector<Token> tokens;
  int line = 1;
  for (std::size_t at = 0; at < source.size();) {
    const std::string_view rest = source.substr(at);
    std::size_t length = ignored_length(rest);
    if (length == 0) {
      const std::size_t literal = literal_length(rest);
      length = literal != 0 ? literal : symbol_length(rest);
      const std::string_view text = literal != 0                      ? "0"
                                    : is_rvalue_reference(source, at) ? "&"
                                                                      : rest.substr(0, length);
      tokens.push_back({std::string(text), line});
    }
    line += static_cast<int>(std::count(rest.begin(), rest.begin() + length, '\n'));
    at += length;
  }
  return tokens;
}

using Tokens = std::span<const Token>;

/// The index after the bracket that closes the one at `open`: one of ( [ { <. Zero if there is none.
std::size_t after_closing(Tokens tokens, std::size_t open) {
  const std::string_view closing = kClosing.substr(kOpening.find(tokens[open].text), 1);
  int depth = 0;
  for (std::size_t at = open; at < tokens.size(); ++at) {
    depth += int{tokens[at] == tokens[open].text} - int{tokens[at] == closing};
    if (depth == 0) return at + 1;
    // It was a comparison.
    if (closing == ">" && tokens[at] == ";") break;
  }
  return 0;
}

/// The index of the bracket that opens the one at `close`: one of ) ] >. Zero if there is none.
std::size_t opening_of(Tokens tokens, std::size_t close) {
  const std::string_view opening = kOpening.substr(kClosing.find(tokens[close].text), 1);
  int depth = 0;
  for (std::size_t at = close; at > 0; --at) {
    depth += int{tokens[at] == tokens[close].text} - int{tokens[at] == opening};
    if (depth == 0) return at;
  }
  return 0;
}

bool is_one_of(const Token& token, std::initializer_list<std::string_view> words) {
  return std::find(words.begin(), words.end(), token.text) != words.end();
}

/// What stands before a brace, without access labels, template parameters and the like.
std::vector<Token> essence_of(Tokens head) {
  std::vector<Token> essence;
  for (std::size_t at = 0; at < head.size();) {
    const bool has_next = at + 1 < head.size();
    if (has_next && is_one_of(head[at], {"public", "protected", "private"}) && head[at + 1] == ":") {
      at += 2;
    } else if (has_next && is_one_of(head[at], {"template", "alignas", "requires", "decltype"}) &&
               is_one_of(head[at + 1], {"<", "("})) {
      at = std::max(after_closing(head, at + 1), at + 2);
    } else {
      essence.push_back(head[at++]);
    }
  }
  return essence;
}

/// The word at `at`, or the template's name if arguments end there.
const Token& name_ending_at(Tokens tokens, std::size_t at) {
  return tokens[at] == ">" ? tokens[std::max<std::size_t>(opening_of(tokens, at), 1) - 1] : tokens[at];
}

/// The first "operator", "(" or "=" outside template arguments.
Tokens::iterator first_sign_of_kind(Tokens head) {
  std::size_t at = 0;
  while (at < head.size() && !is_one_of(head[at], {"operator", "(", "="})) {
    at = std::max(at + 1, head[at] == "<" ? after_closing(head, at) : 0);
  }
  return head.begin() + at;
}

/// The function whose body the next brace opens, with its initialisers, if it opens one.
std::optional<Function> function_declared_by(Tokens head, const std::string& owner) {
  const auto first = first_sign_of_kind(head);
  if (first == head.end() || *first == "=") return std::nullopt;
  // The parentheses of operator() are part of its name.
  const auto after_name = first + (*first == "(" ? 0 : std::min<std::ptrdiff_t>(2, head.end() - first));
  const auto parameters = std::find(after_name, head.end(), "(");
  if (parameters == head.begin() || parameters == head.end()) return std::nullopt;

  const std::size_t name_at = first - head.begin() - (*first == "(" ? 1 : 0);
  Function function;
  function.owner = name_at >= 2 && head[name_at - 1] == "::" ? name_ending_at(head, name_at - 2).text : owner;
  function.line = head[name_at].line;
  for (auto part = head.begin() + name_at; part != parameters; ++part) function.name += part->text;
  function.body.assign(std::find(parameters, head.end(), ":"), head.end());
  // In `: member{`, the brace only initialises the member.
  if (!function.body.empty() && !is_one_of(head.back(), {")", "}"})) return std::nullopt;
  return function;
}

class Splitter {
 public:
  Splitter(const std::string& file, Tokens tokens, std::vector<Function>& functions)
      : file_(file), tokens_(tokens), functions_(functions) {}

  void split() {
    while (at_ < tokens_.size()) {
      if (tokens_[at_] == "{") {
        open_brace();
      } else if (tokens_[at_] == "(") {
        skip_brackets();
      } else {
        if (tokens_[at_] == "}") close_scope();
        if (is_one_of(tokens_[at_++], {"}", ";"})) head_ = at_;
      }
    }
    if (!scopes_.empty()) throw InputError(file_, "a brace is never closed");
  }

 private:
  void open_brace() {
    const std::vector<Token> head = essence_of(tokens_.subspan(head_, at_ - head_));
    if (!head.empty() && is_one_of(head[0], {"namespace", "class", "struct", "union"})) {
      scopes_.push_back(head[0] == "namespace" || head.size() < 2 ? "" : head[1].text);
      head_ = ++at_;
    } else if (auto function = function_declared_by(head, scopes_.empty() ? "" : scopes_.back())) {
      const std::size_t end = end_of_brackets();
      function->file = file_;
      function->body.insert(function->body.end(), tokens_.begin() + at_, tokens_.begin() + end);
      functions_.push_back(std::move(*function));
      head_ = at_ = end;
    } else {
      skip_brackets();
    }
  }

  void close_scope() {
    if (scopes_.empty()) throw InputError(file_, tokens_[at_].line, "a brace closes nothing");
    scopes_.pop_back();
  }

  /// A function that went unrecognised would be skipped here, and is given away by its statements.
  void skip_brackets() {
    for (const std::size_t end = end_of_brackets(); at_ < end; ++at_) {
      if (tokens_[at_] == ";")
        throw InputError(file_, tokens_[at_].line, "a statement is in no known function");
    }
  }

  std::size_t end_of_brackets() const {
    const std::size_t end = after_closing(tokens_, at_);
    if (end == 0) throw InputError(file_, tokens_[at_].line, "a bracket is never closed");
    return end;
  }

  const std::string& file_;
  Tokens tokens_;
  std::vector<Function>& functions_;
  /// The class of each open brace; empty for a namespace.
  std::vector<std::string> scopes_;
  /// Where the current declaration starts.
  std::size_t head_ = 0;
  std::size_t at_ = 0;
};

/// On an object that is not known to be one of ours, these are the standard library's.
const std::set<std::string, std::less<>> kStandardMembers = {
    "at",   "begin", "capacity", "clear",  "count", "data",    "empty",  "end",  "erase",
    "fill", "find",  "first",    "insert", "last",  "reserve", "resize", "size", "swap"};

template <class Predicate>
Call those_of(const Sources& sources, const Call& candidates, const Predicate& wanted) {
  return filtered(candidates, [&](std::size_t index) { return wanted(sources.functions[index]); });
}

/// Whether the name is followed by arguments: f(, f<T>(, Type{, or DISPATCH(f)(.
bool is_called(Tokens body, std::size_t at) {
  std::size_t next = at + 1;
  if (body[next] == "<") next = after_closing(body, next);
  if (next == 0 || next + 1 >= body.size()) return false;
  return body[next] == "(" || body[next] == "{" || (body[next] == ")" && body[next + 1] == "(");
}

/// Whether the name is the type in a declaration such as `Type name(` or `Type<T> name;`.
bool is_constructed(Tokens body, std::size_t at) {
  const std::size_t next = body[at + 1] == "<" ? after_closing(body, at + 1) : at + 1;
  return next != 0 && next < body.size() && body[next].is_name();
}

bool is_declared_as(const Sources& sources, const std::string& object, const std::string& owner) {
  const auto declared = sources.types_of.find(object);
  if (declared == sources.types_of.end()) return false;
  return any_of(declared->second, [&](const std::string& type) {
    return type == owner || (sources.aliases.contains(type) && sources.aliases.at(type) == owner);
  });
}

Call resolve_member(const Sources& sources, const Call& named, const Function& caller, const Token& object,
                    const Token& name) {
  // A wrapper that forwards to a member does not call itself, though another class's member has that name.
  Call typed = those_of(sources, named, [&](const Function& f) {
    return &f != &caller && is_declared_as(sources, object.text, f.owner);
  });
  if (!typed.empty()) return typed;
  if (kStandardMembers.contains(name.text)) return {};
  return those_of(sources, named, [](const Function& f) { return !f.owner.empty(); });
}

Call resolve_plain(const Sources& sources, const Call& named, const Function& caller) {
  Call near = those_of(sources, named, [&](const Function& f) {
    return f.owner.empty() ? f.file == caller.file : f.owner == caller.owner;
  });
  if (!near.empty()) return near;
  return those_of(sources, named, [](const Function& f) { return f.owner.empty() || f.owner == f.name; });
}

/// `named` are the functions that have the name at `at`.
Call resolve(const Sources& sources, const Call& named, const Function& caller, std::size_t at) {
  const Tokens body = caller.body;
  if (!is_called(body, at)) {
    if (!is_constructed(body, at)) return {};
    return those_of(sources, named, [](const Function& f) { return f.owner == f.name; });
  }
  if (body[at - 1] == "." || body[at - 1] == "->")
    return resolve_member(sources, named, caller, body[at - 2], body[at]);
  if (body[at - 1] != "::") return resolve_plain(sources, named, caller);
  return body[at - 2] == "std" ? Call{} : named;
}

}  // namespace

bool Token::is_name() const {
  return is_word(text[0]) && !is_digit(text[0]);
}

void Sources::add(const std::string& file, std::string_view text) {
  const std::vector<Token> tokens = tokenise(text);
  Splitter(file, tokens, functions).split();
  for (std::size_t at = 2; at < tokens.size(); ++at) {
    const Token& type = name_ending_at(tokens, at - (is_one_of(tokens[at - 1], {"&", "*"}) ? 2 : 1));
    if (tokens[at].is_name() && type.is_name()) types_of[tokens[at].text].insert(type.text);
    if (at > 2 && tokens[at - 3] == "using" && tokens[at - 1] == "=")
      aliases[tokens[at - 2].text] = tokens[at].text;
  }
}

CallGraph call_graph_of(const Sources& sources) {
  std::map<std::string, Call> by_name;
  for (std::size_t index = 0; index < sources.functions.size(); ++index) {
    by_name[sources.functions[index].name].push_back(index);
  }
  CallGraph graph;
  for (const Function& caller : sources.functions) {
    std::vector<Call>& calls = graph.emplace_back();
    for (std::size_t at = 1; at + 1 < caller.body.size(); ++at) {
      const auto named = by_name.find(caller.body[at].text);
      if (named == by_name.end()) continue;
      Call call = resolve(sources, named->second, caller, at);
      if (!call.empty()) calls.push_back(std::move(call));
    }
  }
  return graph;
}

}  // namespace drumbench::complexity
