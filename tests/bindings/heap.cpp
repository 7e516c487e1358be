// Replaces glibc's allocator with a counting one, or listens to the address sanitizer's.

#include "tests/bindings/heap.hpp"

#include <malloc.h>

#include <atomic>
#include <cerrno>

namespace {

std::atomic<long> allocation_count;
std::atomic<long> held_bytes;
std::atomic<long> most_bytes;

void count_allocation(std::size_t bytes) {
  ++allocation_count;
  const long held = held_bytes += static_cast<long>(bytes);
  if (held > most_bytes) most_bytes = held;
}

void count_release(std::size_t bytes) {
  held_bytes -= static_cast<long>(bytes);
}

}  // namespace

// NOLINTBEGIN(bugprone-reserved-identifier,readability-identifier-naming)
extern "C" {
#pragma GCC visibility push(default)
#ifdef __SANITIZE_ADDRESS__

std::size_t __sanitizer_get_allocated_size(const volatile void* block);
int __sanitizer_get_ownership(const volatile void* block);

void __sanitizer_malloc_hook(const volatile void*, std::size_t bytes) {
  count_allocation(bytes);
}

void __sanitizer_free_hook(const volatile void* block) {
  if (__sanitizer_get_ownership(block) != 0) count_release(__sanitizer_get_allocated_size(block));
}

#else

void* __libc_malloc(std::size_t bytes);
void* __libc_calloc(std::size_t count, std::size_t bytes);
void* __libc_realloc(void* block, std::size_t bytes);
void* __libc_memalign(std::size_t alignment, std::size_t bytes);
void __libc_free(void* block);

static void* counted(void* block) {
  count_allocation(malloc_usable_size(block));
  return block;
}

void* malloc(std::size_t bytes) noexcept {
  return counted(__libc_malloc(bytes));
}

void* calloc(std::size_t count, std::size_t bytes) noexcept {
  return counted(__libc_calloc(count, bytes));
}

void* realloc(void* block, std::size_t bytes) noexcept {
  count_release(malloc_usable_size(block));
  return counted(__libc_realloc(block, bytes));
}

void* memalign(std::size_t alignment, std::size_t bytes) noexcept {
  return counted(__libc_memalign(alignment, bytes));
}

void* aligned_alloc(std::size_t alignment, std::size_t bytes) noexcept {
  return memalign(alignment, bytes);
}

int posix_memalign(void** block, std::size_t alignment, std::size_t bytes) noexcept {
  *block = memalign(alignment, bytes);
  return *block != nullptr ? 0 : ENOMEM;
}

void free(void* block) noexcept {
  count_release(malloc_usable_size(block));
  __libc_free(block);
}

#endif
#pragma GCC visibility pop
}
// NOLINTEND(bugprone-reserved-identifier,readability-identifier-naming)

namespace railwatt::test {

HeapWatch::HeapWatch() : allocations_before_(allocation_count), bytes_before_(held_bytes) {
  most_bytes = bytes_before_;
}

long HeapWatch::allocations() const {
  return allocation_count - allocations_before_;
}

std::size_t HeapWatch::peak_bytes() const {
  return most_bytes - bytes_before_;
}

}  // namespace railwatt::test
