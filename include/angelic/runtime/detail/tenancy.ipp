#pragma once

#include <angelic/runtime/detail/tenancy.hpp>

namespace angelic::detail {

class ANGELIC_VISIBLE tenancy_service final : public asio::execution_context::service {
 public:
  using key_type = tenancy_service;
  static inline asio::execution_context::id id;

  explicit tenancy_service(asio::execution_context& context) : service(context) {}

  const std::shared_ptr<tenant_register> tenants = std::make_shared<tenant_register>();

 private:
  void shutdown() override {
    tenants->evict_all("cancelled: the execution context was destroyed");
    tenants->wait_until_vacant();
  }
};

ANGELIC_DECL const std::shared_ptr<tenant_register>& tenants_of(const executor& where) {
  if (is_left_behind(&context_of(where))) throw left_behind();
  // Services shut down newest first, and those of timers and strands must outlast every tenant.
  if (!asio::has_service<tenancy_service>(context_of(where))) asio::steady_timer{strand(where)};
  return asio::use_service<tenancy_service>(context_of(where)).tenants;
}

}  // namespace angelic::detail
