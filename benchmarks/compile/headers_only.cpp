// The Asio headers that Angelic includes, and no use of them.

#include <angelic/runtime/detail/asio.hpp>

int main() {}
