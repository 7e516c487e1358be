cmake_minimum_required(VERSION 3.25)
project(split LANGUAGES CXX)

find_package(railwatt 0.1 REQUIRED)

add_executable(split split.cpp)
target_compile_features(split PRIVATE cxx_std_20)
target_link_libraries(split PRIVATE railwatt::static)
