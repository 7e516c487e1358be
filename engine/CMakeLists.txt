railwatt_library(engine railwatt_linalg fmt::fmt)
target_compile_options(railwatt_engine PRIVATE $<$<NOT:$<CONFIG:Fuzz>>:-O2>) # the fuzzer solves nothing
if(RAILWATT_OPENMP)
  find_package(OpenMP REQUIRED COMPONENTS CXX)
  target_link_libraries(railwatt_engine PRIVATE OpenMP::OpenMP_CXX)
endif()

file(GLOB kernels admm/kernel/*.cpp)
set_property(SOURCE ${kernels} APPEND PROPERTY COMPILE_OPTIONS -ffp-contract=fast)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  set_property(SOURCE admm/kernel/avx2.cpp APPEND PROPERTY COMPILE_OPTIONS -mavx2 -mfma)
  set_property(SOURCE admm/kernel/avx512.cpp APPEND PROPERTY COMPILE_OPTIONS -mavx512f -mavx512dq -mfma)
endif()
