#include "transform/saxon_stylesheet.h"

#include <fmt/format.h>

#include "base/paths.h"
#include "base/text.h"
#include "xml/catalog.h"
#include "xml/document.h"

namespace xsdlift::transform {

using posix::Strings;

SaxonStylesheet::SaxonStylesheet(const FileSystem& files, const std::string& path, SaxonProcesses& processes,
                                 size_t number, uint64_t seconds)
    : files_(files), processes_(processes), number_(std::to_string(number)), seconds_(seconds) {
  description_.name = path;
  Exchange compiled;
  try {
    compiled = processes_.use([&](SaxonProcess& process) { return compile_in(process); });
  } catch (const Error& error) {
    throw Error({path}, fmt::format("XSLT 2.0 and 3.0 need Saxon: {}", error.what()));
  }

  const Strings& answer = compiled.answer;
  if (answer.at(0) != "done")
    throw Error({place_of(answer.at(1), answer.at(2))}, "the stylesheet does not compile: " + collapse(answer.at(3)));
  description_.files = std::move(compiled.files);
  description_.output = {
      .method = answer.at(1), .encoding = answer.at(2), .version = answer.at(3), .indent = answer.at(5) == "yes"};
  if (answer[4] == "yes" || answer[4] == "no") description_.output.standalone = answer[4] == "yes";
  description_.parameters = {answer.begin() + 6, answer.end()};
}

std::string SaxonStylesheet::address_of(const std::string& path) const {
  return "file://" + percent_encode(files_.absolute(path), "/");
}

// As the user has spelt the folder of the stylesheet.
std::string SaxonStylesheet::path_of(const std::string& address) const {
  std::string path = xml::path_of_address(address);
  const std::string folder = folder_of(files_.absolute(description_.name));
  if (!path.starts_with('/') || !lies_within(path, folder)) return path;
  return joined_path(folder_of(description_.name), path_below(path, folder));
}

std::string SaxonStylesheet::place_of(const std::string& address, const std::string& line) const {
  return Location{address.empty() ? description_.name : path_of(address), std::stoi(line)}.text();
}

// The files of the stylesheet are read once, so that each process runs the same.
Strings SaxonStylesheet::read_for_saxon(const std::string& address, Exchange& exchange) const {
  try {
    const std::string path = path_of(address);
    const auto known = description_.files.find(path);
    const std::string bytes = known == description_.files.end() ? files_.read(path) : known->second;
    xml::parse_for_libxslt(bytes, path, nullptr);  // For our limits, and our words for what is wrong.
    exchange.files[path] = bytes;
    return {"done", bytes};
  } catch (const Error& error) {
    return {"failed", error.what()};
  }
}

SaxonStylesheet::Exchange SaxonStylesheet::exchange(SaxonProcess& process, const Strings& request, uint64_t seconds,
                                                    ValueSource* values) const {
  const posix::Deadline deadline = posix::deadline_after(seconds);
  process.send(request, deadline);
  for (Exchange result;;) {
    Strings said = process.receive(deadline);
    const std::string& kind = said.at(0);
    if (kind == "read") {
      process.send(read_for_saxon(said.at(1), result), deadline);
    } else if (kind == "value") {
      const auto key = said.size() > 3 ? std::optional(said[3]) : std::nullopt;
      process.send({values ? values->value(said.at(1), said.at(2), key) : ""}, deadline);
    } else if (kind == "supplied") {
      process.send({values && values->supplied(said.at(1), said.at(2)) ? "true" : "false"}, deadline);
    } else if (kind == "mark") {
      if (values) values->mark(said.at(1), said.at(2));
    } else if (kind == "message") {
      if (result.messages.size() < kMostMessages)
        result.messages.push_back({place_of(said.at(1), said.at(2)), collapse(said.at(3))});
    } else {
      result.answer = std::move(said);
      return result;
    }
  }
}

SaxonStylesheet::Exchange SaxonStylesheet::compile_in(SaxonProcess& process) const {
  process.compiled.insert(number_);
  return exchange(process, {"compile", number_, address_of(description_.name)},
                  std::max(kSecondsToPrepareSaxon, seconds_), nullptr);
}

Transformed SaxonStylesheet::apply(const Call& call) const {
  Strings request{"transform", number_, address_of(call.file), std::string(call.input.text()), call.clock};
  for (const auto& [name, value] : call.parameters) {
    if (description_.parameters.contains(name)) request.insert(request.end(), {name, value});
  }

  Exchange done;
  try {
    done = processes_.use([&](SaxonProcess& process) {
      if (!process.compiled.contains(number_)) compile_in(process);
      return exchange(process, request, seconds_, &call.values);
    });
  } catch (const Error& error) {
    throw Error(fmt::format("{} failed: {}", description_.name, error.what()));
  }

  const Strings& answer = done.answer;
  if (answer.at(0) == "done") return {read_result(answer.at(1), call), std::move(done.messages)};
  throw Error(fmt::format("{} {}: {}", place_of(answer.at(1), answer.at(2)), answer[0], collapse(answer.at(3))));
}

}  // namespace xsdlift::transform
