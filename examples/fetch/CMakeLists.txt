# The C example, with railwatt's core built from its repository: cmake -DRAILWATT_URL=<git URL> ...
cmake_minimum_required(VERSION 3.25)
project(dispatch LANGUAGES C)

set(RAILWATT_TAG main CACHE STRING "The branch, tag or commit to build")
include(FetchContent)
FetchContent_Declare(railwatt GIT_REPOSITORY ${RAILWATT_URL} GIT_TAG ${RAILWATT_TAG})
FetchContent_MakeAvailable(railwatt)

add_executable(dispatch ../c/dispatch.c)
target_link_libraries(dispatch PRIVATE railwatt::railwatt)
