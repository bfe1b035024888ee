// Renames and moves, and where each applies. /order/ship/zip=/order/ship/address/zip has the anchor "order/ship", the
// source "zip" and the target "address/zip".
#pragma once

#include "derive/requests.h"
#include "schema/members.h"

namespace xsdlift::derive {

// A rename is a move with one step on each side.
struct Move {
  Request request;                   // Empty unless the user asked for it.
  schema::PathSteps anchor;          // From the root to the nearest parent that the two places share.
  schema::PathSteps source, target;  // Below that.
  bool starts_anywhere = false;

  // What planning has found.
  bool was_reached = false;
  bool was_applied = false;
  bool needs_anchor = false;  // Its declaration alone does not tell where it applies.
};

// For each move whose anchor fits the path to an element, the number of its steps that have matched.
using AnchorMatches = std::vector<std::pair<Move*, size_t>>;

// A move at one element, with the members on its source path and on its target path.
struct PlacedMove {
  schema::Members source, target;
};

class Moves {
 public:
  Moves() = default;
  // Throws if the old schema has nothing at a path, or a request is malformed.
  Moves(const Schema& schema, const Requests& requests);

  // At the document node. After the first pass, only for the moves that need their anchor.
  AnchorMatches anchor_matches();
  static AnchorMatches after(const AnchorMatches& anchor_matches, const std::string& child);
  void finish_first_pass() { is_first_pass_done_ = true; }

  // A move applies at its own place, and at other uses of its declaration where only the old schema has its source
  // and only the new its target. `new_path` is that of the element that has these members.
  std::vector<PlacedMove> at(const AnchorMatches& anchor_matches, const schema::Members& from,
                             const schema::Members& to, const schema::PathSteps& new_path);
  // For a move that nobody asked for, so that down.xsl undoes it.
  void add_inverse(const PlacedMove& move) { add_inverse(move, {}); }

  Moves inverse() const;
  const std::deque<Move>& all() const { return all_; }

 private:
  void add_request(const Schema& schema, const Request& request);
  size_t shared_steps(const schema::PathSteps& before, const schema::PathSteps& after) const;
  // `back` has all but the two paths.
  void add_inverse(const PlacedMove& move, Move back);

  std::deque<Move> all_;
  std::multimap<const xmlNode*, size_t> by_declaration_;  // Of the first step of the source.
  std::map<std::tuple<const xmlNode*, schema::PathSteps, schema::PathSteps, schema::PathSteps>, Move> inverse_;
  bool is_first_pass_done_ = false;
};

bool starts_at_root(const Schema& schema, const std::string& path);

}  // namespace xsdlift::derive
