# Compiles the sources that a target has in one folder as one file. Most of a file's compile time
# goes into headers and templates that its neighbours need as well. Names in unnamed namespaces must
# therefore be unique within a folder. -DCMAKE_UNITY_BUILD=OFF compiles each file alone.
#
# CMake's own unity files hold absolute paths, which keeps ccache from sharing their objects between
# checkouts.

# Takes effect at the end of the calling folder, when all sources and their options are known.
function(railwatt_unite_folders target)
  if(CMAKE_UNITY_BUILD OR NOT DEFINED CMAKE_UNITY_BUILD)
    cmake_language(EVAL CODE "cmake_language(DEFER CALL railwatt_write_unity_files ${target})")
  endif()
endfunction()

function(railwatt_write_unity_files target)
  get_target_property(sources ${target} SOURCES)
  set(units "")
  set(folders "")
  foreach(source IN LISTS sources)
    get_source_file_property(options ${source} COMPILE_OPTIONS)
    get_source_file_property(definitions ${source} COMPILE_DEFINITIONS)
    get_source_file_property(stays_alone ${source} SKIP_UNITY_BUILD_INCLUSION)
    if(options OR definitions OR stays_alone)
      list(APPEND units ${source})
      continue()
    endif()
    cmake_path(ABSOLUTE_PATH source NORMALIZE)
    cmake_path(RELATIVE_PATH source BASE_DIRECTORY ${PROJECT_SOURCE_DIR})
    cmake_path(GET source PARENT_PATH folder)
    string(MAKE_C_IDENTIFIER ${folder} folder)
    list(APPEND folders ${folder})
    list(APPEND files_in_${folder} ${source})
  endforeach()

  list(REMOVE_DUPLICATES folders)
  foreach(folder IN LISTS folders)
    set(files ${files_in_${folder}})
    list(LENGTH files count)
    if(count EQUAL 1)
      list(APPEND units ${PROJECT_SOURCE_DIR}/${files})
    else()
      set(unit ${PROJECT_BINARY_DIR}/unity/${target}/${folder}.cpp)
      list(TRANSFORM files REPLACE "(.+)" "#include \"\\1\"  // NOLINT(bugprone-suspicious-include)\n")
      string(JOIN "" text ${files})
      file(CONFIGURE OUTPUT ${unit} CONTENT "${text}")
      # GCC takes an included source for a header, and warns of its unnamed namespace.
      set_source_files_properties(${unit} PROPERTIES COMPILE_OPTIONS
                                  $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
      list(APPEND units ${unit})
    endif()
  endforeach()
  set_target_properties(${target} PROPERTIES SOURCES "${units}" UNITY_BUILD OFF)
endfunction()
