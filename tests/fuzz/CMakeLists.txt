add_library(fuzz_targets OBJECT targets.cpp import_targets.cpp series_targets.cpp bundle.cpp)
railwatt_configure(fuzz_targets)
target_link_libraries(fuzz_targets PUBLIC railwatt_io)
find_package(ZLIB REQUIRED)
target_link_libraries(fuzz_targets PRIVATE ZLIB::ZLIB)

add_executable(test_fuzz replay_test.cpp)
railwatt_configure(test_fuzz)
target_link_libraries(test_fuzz PRIVATE fuzz_targets test_support)
add_test(NAME fuzz COMMAND test_fuzz)

# Needs Clang; `./dev fuzz` builds it.
add_executable(fuzzer EXCLUDE_FROM_ALL fuzzer.cpp ../support/folders.cpp)
railwatt_configure(fuzzer)
target_compile_definitions(fuzzer PRIVATE RAILWATT_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(fuzzer PRIVATE fuzz_targets)
target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
