add_executable(bandwidth bandwidth.cpp)
railwatt_configure(bandwidth)
target_link_libraries(bandwidth PRIVATE railwatt_io)
