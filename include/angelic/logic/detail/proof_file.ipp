#pragma once

#include <angelic/logic/detail/file_reader.hpp>
#include <angelic/logic/proof_file.hpp>

#include <algorithm>
#include <set>
#include <stdexcept>

namespace angelic::logic {

ANGELIC_DECL const theorem& proof_file::at(std::string_view name) const {
  for (const auto* list : {&theorems, &imported}) {
    const auto found = std::ranges::find(*list, name, &named_theorem::name);
    if (found != list->end()) return found->proof;
  }
  throw std::out_of_range("there is no theorem named " + std::string(name));
}

ANGELIC_DECL proof_file check_proofs(std::string_view text, const std::filesystem::path& folder) {
  detail::file_reader reader(max_proof_text_size);
  reader.read_text(text, folder);
  return {reader.symbols, reader.imported, reader.own};
}

ANGELIC_DECL proof_file check_proof_file(const std::filesystem::path& path) {
  detail::file_reader reader(max_proof_text_size);
  reader.read_file(path);
  return {reader.symbols, reader.imported, reader.own};
}

ANGELIC_DECL program::script extract(const proof_file& file, extract_options options) {
  std::vector<named_theorem> all = file.imported;
  all.insert(all.end(), file.theorems.begin(), file.theorems.end());
  const program::script everything = extract(all, options);

  std::set<std::string> needed;
  for (const named_theorem& own : file.theorems) needed.insert(own.name);
  for (auto d = everything.definitions().rbegin(); d != everything.definitions().rend(); ++d) {
    if (needed.contains(d->name))
      needed.insert(d->body.free_variables().begin(), d->body.free_variables().end());
  }
  program::script part;
  for (const program::definition& d : everything.definitions()) {
    if (needed.contains(d.name)) part.add(d);
  }
  return part;
}

ANGELIC_DECL std::vector<program::type_alias> type_aliases(const proof_file& file) {
  std::vector<program::type_alias> aliases;
  for (const detail::entry& e : detail::file_reader::names_of(file.vocabulary).entries) {
    if (e.is_term() || !program::detail::is_name(e.key, program::detail::type_keywords)) continue;
    const formula a(e.meaning);
    if (a.kind() < formula_kind::least || !is_well_formed(a) || is_harrop(a)) continue;
    try {
      aliases.push_back({e.key, type_of(a)});
    } catch (const program::limit_error&) {
      // No program can have a type that large.
    }
  }
  return aliases;
}

}  // namespace angelic::logic
