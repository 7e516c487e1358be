cmake_minimum_required(VERSION 3.25)
project(dispatch LANGUAGES C)

find_package(railwatt 0.1 REQUIRED)

add_executable(dispatch dispatch.c)
target_link_libraries(dispatch PRIVATE railwatt::railwatt)
