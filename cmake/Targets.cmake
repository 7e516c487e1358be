# How every target of the project is compiled.

include(Unity)

function(railwatt_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow
                         -Wno-missing-field-initializers $<$<CONFIG:Release>:-O2>)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF POSITION_INDEPENDENT_CODE ON
                        CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
  railwatt_unite_folders(${target})
  if(RAILWATT_WERROR)
    target_compile_options(${target} PRIVATE -Werror)
  endif()
  if(RAILWATT_SANITIZE)
    target_compile_options(${target} PRIVATE -fsanitize=address,undefined -fno-sanitize-recover=all)
    target_link_options(${target} PUBLIC -fsanitize=address,undefined)
  endif()
endfunction()

# The internal library railwatt_<name>, from all sources in and below the calling folder.
function(railwatt_library name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  add_library(railwatt_${name} STATIC ${sources})
  railwatt_configure(railwatt_${name})
  target_link_libraries(railwatt_${name} PUBLIC ${ARGN})
endfunction()
