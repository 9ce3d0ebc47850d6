#pragma once

#include <angelic/program/detail/compiler.hpp>
#include <angelic/program/detail/machine.hpp>
#include <angelic/program/detail/optimizer.hpp>
#include <angelic/program/load.hpp>

namespace angelic::program {

namespace detail {

class loader {
 public:
  loader(environment values, load_options options)
      : compiler_(*code_, options.locate_bottoms), values_(std::move(values)) {}

  /// Closed functions and constants become code at their uses. Other definitions become nodes,
  /// which closures capture as they do variables, and so let go of when they can.
  lazy<D> define(const std::string& name, const term& body) {
    const instruction& code = compiler_.compile(body);
    std::vector<node*> slots;
    for (const std::string& used : body.free_variables()) {
      if (compiler_.is_defined(used)) continue;
      const auto found = values_.find(used);
      if (found == values_.end()) {
        throw syntax_error("'" + used + "' is not defined", first_use(body, used).where());
      }
      slots.push_back(angelic::detail::access::node_of(found->second));
    }
    if (slots.empty() && code.op <= opcode::recursive_lambda) compiler_.define(name, code);
    const frame globals{slots.data(), angelic::detail::access::node_of(owner_)};
    return values_[name] = angelic::detail::wrap<D>(suspend(code, globals));
  }

 private:
  std::shared_ptr<compiled> code_ = std::make_shared<compiled>();
  lazy<D> owner_ = value(code_);
  compiler compiler_;
  environment values_;
};

}  // namespace detail

ANGELIC_DECL lazy<D> load(const term& m, const environment& values) {
  return detail::loader(values, {}).define("_", m);
}

ANGELIC_DECL lazy<D> load(const script& program, std::string_view name, load_options options) {
  check(program);
  script part = program.needed_by(name);
  if (!options.locate_bottoms) part = detail::optimized(part).needed_by(name);
  detail::loader loader({}, options);
  lazy<D> last;
  for (const definition& next : part.definitions()) last = loader.define(next.name, next.body);
  return last;
}

}  // namespace angelic::program
