railwatt_library(linalg)
target_link_libraries(railwatt_linalg PRIVATE CHOLMOD::CHOLMOD)
# Unoptimised numerical loops are too slow even for tests.
target_compile_options(railwatt_linalg PRIVATE -O3)
