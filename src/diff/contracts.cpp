// An old client works if its operations are there, its requests stay valid, and each new response is valid for it. So
// the schemas are compared twice more: with the inputs as the roots, of which backward counts, and with the outputs and
// faults, of which forward counts. A change that these find is one that is listed already, if it stands at the same
// lines.
#include "diff/contracts.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/paths.h"
#include "base/session.h"
#include "changes/annotations.h"
#include "diff/compared_pair.h"
#include "diff/namespace_move.h"
#include "diff/schema_errors.h"
#include "schema/roots.h"
#include "wsdl/message_schema.h"

namespace xsdlift::diff {
namespace {

// A part that no message leads to can still be named in xsi:type, or carried under a wildcard. No client does that.
void drop_risks_out_of_reach(Judged& judged) {
  for (const ChangeId id : judged.deltas.unlisted_if_harmless) {
    for (prove::Judgement& each : judged.changes[id].judgements) {
      if (each.verdict == prove::Verdict::kRisky) each = {};
    }
  }
}

// Whether a place of each ends in the same two steps.
bool share_a_name(const JudgedChange& a, const JudgedChange& b) {
  const auto ends_of = [](const JudgedChange& change) {
    std::set<std::string> ends;
    std::vector<std::string> paths = change.other_places;
    paths.push_back(change.path);
    for (const std::string& each : paths)
      ends.insert(joined_path(std::string(last_step_of(folder_of(each))), last_step_of(each)));
    return ends;
  };
  const std::set<std::string> own = ends_of(a);
  return std::ranges::any_of(ends_of(b), [&](const std::string& each) { return own.contains(each); });
}

class ContractJudge {
 public:
  ContractJudge(const Session& session, const Pair<extract::Container>& sides, const CompareOptions& options,
                Comparison& comparison)
      : session_(session), sides_(sides), options_(options), comparison_(comparison) {
    for (size_t at = 0; at < comparison.changes.size(); ++at) listed_.emplace(site_of(comparison.changes[at]), at);
  }

  bool has_operations() const { return has_operations_; }

  void run() {
    comparison_.has_contracts = true;
    Pair<wsdl::Contract> contracts;
    for (const size_t side : {kOld, kNew}) {
      if (sides_.at(side).wsdl) contracts.at(side) = wsdl::read_contract(*sides_.at(side).wsdl);
      for (const Warning& each : contracts.at(side).warnings) comparison_.warn(each.line());
    }

    has_operations_ = !contracts[kOld].port_types.empty() || !contracts[kNew].port_types.empty();

    schema::NamespacePairs moved;
    for (const JudgedChange& change : comparison_.changes) {
      for (const auto& [before, after] : change.namespaces) moved[before] = after;
    }
    wsdl::ContractDelta delta = wsdl::compare_contracts(contracts, moved);
    for (const Warning& each : delta.warnings) comparison_.warn(each.line());
    for (wsdl::ContractChange& each : delta.changes)
      add({std::move(each.change), std::move(each.judgements), std::move(each.clients)});
    if (!sides_[kOld].wsdl || !sides_[kNew].wsdl) return;

    add_missing_imports();
    add_files(!delta.changes.empty());
    if (!has_operations_) add_arrays(contracts, delta.messages);
    if (!delta.messages.empty()) judge_messages(delta.messages);
  }

 private:
  std::string site_of(const JudgedChange& change) const {
    std::string site = change.kind;
    if (change.kind == "operation" || change.kind == "binding") site += change.path + change.message;
    for (const std::optional<changes::ChangeSide>& side : change.sides)
      site += side
                  ? fmt::format("\n{} {} {}", session_.files.canonical(side->where.file), side->where.line, side->value)
                  : "\n";
    return site;
  }

  std::vector<size_t> listed_as(const JudgedChange& change, bool is_of_part) const {
    std::vector<size_t> found;
    const auto [first, last] = listed_.equal_range(site_of(change));
    for (auto each = first; each != last; ++each) found.push_back(each->second);

    // A generated WSDL may be one long line, and only the names then tell two like changes apart.
    const auto is_elsewhere = [&](size_t at) { return !share_a_name(comparison_.changes[at], change); };
    if (is_of_part || !std::ranges::all_of(found, is_elsewhere)) std::erase_if(found, is_elsewhere);

    for (size_t at = 0; at < comparison_.changes.size() && !change.namespaces.empty(); ++at) {
      if (move_together(comparison_.changes[at], change)) found.push_back(at);
    }
    return found;
  }

  void add(JudgedChange change, bool is_of_part = false) {
    const std::vector<size_t> known = listed_as(change, is_of_part);
    for (const size_t at : known) {
      // Where the verdict stays, so does its evidence, which is at the change's own path.
      JudgedChange& listed = comparison_.changes[at];
      listed.clients.raise_to(change.clients);
      for (const Direction direction : kDirections) {
        if (change.verdict(direction) > listed.verdict(direction))
          listed.judgements.at(direction) = change.judgements.at(direction);
      }
    }
    if (!known.empty()) return;

    if (change.around.file.empty() && sides_[kNew].wsdl) change.around = {sides_[kNew].wsdl->definitions[0].file(), 1};
    listed_.emplace(site_of(change), comparison_.changes.size());
    comparison_.changes.push_back(std::move(change));
  }

  Pair<std::string> paths() const {
    return {sides_[kOld].wsdl->definitions[0].file(), sides_[kNew].wsdl->definitions[0].file()};
  }

  // As for a schema: what both sides miss is a warning, and what one side misses may hide a change.
  void add_missing_imports() {
    for (const size_t side : {kOld, kNew}) {
      for (const extract::WsdlFiles::Missing& each : sides_.at(side).wsdl->missing) {
        comparison_.warn(fmt::format("{}: warning: {}", each.where.text(), each.reason));
        const auto is_same = [&](const extract::WsdlFiles::Missing& other) { return other.reason == each.reason; };
        if (std::ranges::none_of(sides_.at(1 - side).wsdl->missing, is_same))
          add(uncompared_file(each.location, paths(), each.reason));
      }
    }
  }

  // Its schemas are among the files already. If the contract has changed, the whole files take their place.
  void add_files(bool has_changed) {
    Pair<std::vector<const Document*>> documents;
    for (const size_t side : {kOld, kNew}) {
      for (const Document& each : sides_.at(side).wsdl->definitions) documents.at(side).push_back(&each);
    }
    comparison_.annotated_anew.merge(changes::components_annotated_anew(documents));
    for (size_t at = 0; has_changed && at < std::min(documents[kOld].size(), documents[kNew].size()); ++at) {
      const Pair<std::string> whole{documents[kOld][at]->file(), documents[kNew][at]->file()};
      std::erase_if(comparison_.files, [&](const FilePair& each) {
        const size_t side = each.paths[kNew].empty() ? kOld : kNew;
        const ContainerMember* member = session_.files.containers.find(each.paths.at(side));
        return member && member->container == whole.at(side);
      });
      const auto is_listed = [&](const FilePair& each) {
        return !each.paths[kNew].empty() &&
               session_.files.canonical(each.paths[kNew]) == session_.files.canonical(whole[kNew]);
      };
      if (std::ranges::none_of(comparison_.files, is_listed))
        comparison_.files.push_back(
            {std::string(last_step_of(whole[kOld])), whole, std::string(last_step_of(whole[kNew]))});
    }
  }

  // A file of types alone names no message. But an encoded array is there only to be sent, either way.
  static void add_arrays(const Pair<wsdl::Contract>& contracts, std::vector<wsdl::SharedMessage>& messages) {
    for (const QName& type : contracts[kOld].encoded_arrays) {
      if (std::ranges::count(contracts[kNew].encoded_arrays, type) == 0) continue;
      const std::vector<wsdl::Part> parts{{.name = "array", .type = type}};
      for (const wsdl::Role role : {wsdl::kInput, wsdl::kOutput})
        messages.push_back({role, type.local, {parts, parts}});
    }
  }

  void check_declared(const prove::SchemaPair& pair, const QName& root) {
    const Pair<bool> is_declared{pair.schema(kOld).element(root) != nullptr,
                                 pair.schema(kNew).element(root) != nullptr};
    if (is_declared[kOld] && is_declared[kNew]) return;

    const std::string reason = fmt::format("the element {} of a message is not declared", root.expanded());
    comparison_.warn(fmt::format("{}: warning: {}", paths().at(is_declared[kNew] ? kOld : kNew), reason));
    if (!is_declared[kOld]) return;

    JudgedChange change = uncompared_file("/" + root.local, paths(), reason);
    change.kind = "operation";
    change.message = fmt::format("a message still needs the element {}, which is no longer declared", root.local);
    add(std::move(change));
  }

  void judge_messages(const std::vector<wsdl::SharedMessage>& messages) {
    const auto schema_of = [&](size_t side) {
      return wsdl::MessageSchema(session_, sides_.at(side), messages, side,
                                 link_options_for(session_.files, options_, side));
    };
    const Pair<wsdl::MessageSchema> schemas{schema_of(kOld), schema_of(kNew)};
    CompareOptions once = options_;
    once.loaded = std::make_shared<LoadedVersions>(false);
    once.detail = std::max(once.detail, Detail::kChanges);
    const ComparedPair compared(session_, {schemas[kOld].files(), schemas[kNew].files()}, once);

    for (const wsdl::Role role : {wsdl::kInput, wsdl::kOutput}) {
      std::vector<QName> roots = schemas[kNew].roots(role);
      std::erase_if(roots, [&](const QName& each) { return !counts_as_root(compared.pair().schema(kNew), each); });
      for (const QName& each : roots) check_declared(compared.pair(), each);
      if (roots.empty()) continue;

      for (JudgedChange& change : compared.changes(roots, drop_risks_out_of_reach)) {
        change.clients = change.judgements.at(role == wsdl::kInput ? kBackward : kForward);
        const bool is_of_part = schemas.at(change.sides[kNew] ? kNew : kOld).is_own(change.where());
        for (const size_t side : {kOld, kNew}) {
          if (change.sides.at(side))
            change.sides.at(side)->where = schemas.at(side).in_wsdl(change.sides.at(side)->where);
        }
        change.around = schemas[kNew].in_wsdl(change.around);
        if (is_of_part || std::max(change.verdict(kBackward), change.verdict(kForward)) > prove::Verdict::kCompatible)
          add(std::move(change), is_of_part);
      }
    }
  }

  bool counts_as_root(const Schema& schema, const QName& name) const {
    return options_.roots.empty() || std::ranges::any_of(options_.roots, [&](const std::string& root) {
             return std::ranges::count(schema::elements_named(schema, root), name, &Element::name) > 0;
           });
  }

  const Session& session_;
  const Pair<extract::Container>& sides_;
  const CompareOptions& options_;
  Comparison& comparison_;
  bool has_operations_ = false;
  std::multimap<std::string, size_t> listed_;  // By site.
};

}  // namespace

void add_contract_changes(const Session& session, const std::vector<Pair<extract::Container>>& contracts,
                          const CompareOptions& options, Comparison& comparison) {
  const size_t of_schemas = comparison.changes.size();
  bool are_only_types = !contracts.empty();
  for (const Pair<extract::Container>& sides : contracts) {
    ContractJudge judge(session, sides, options, comparison);
    judge.run();
    are_only_types = are_only_types && !judge.has_operations();
  }

  for (size_t at = 0; at < of_schemas && are_only_types; ++at) {
    JudgedChange& change = comparison.changes[at];
    if (std::max(change.verdict(kBackward), change.verdict(kForward)) > prove::Verdict::kCompatible)
      change.clients.raise_to({prove::Verdict::kUnknown, "no operation says whether clients write this or read it"});
  }
}

}  // namespace xsdlift::diff
