# What `cmake --install` and CPack deliver. The installed tree may be moved.

include(CMakePackageConfigHelpers)

install(TARGETS railwatt_shared railwatt_static EXPORT railwatt
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY bindings/include/railwatt TYPE INCLUDE)
install(DIRECTORY examples DESTINATION ${CMAKE_INSTALL_DATADIR}/railwatt
        PATTERN __pycache__ EXCLUDE PATTERN build EXCLUDE)
install(FILES README.md LICENSE NOTICE.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)
if(NOT RAILWATT_CORE_ONLY)
  install(TARGETS railwatt)
  add_dependencies(railwatt railwatt_shared railwatt_static) # building it is enough to install
  install(DIRECTORY data DESTINATION ${CMAKE_INSTALL_DATADIR}/railwatt)
endif()

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/railwatt)
install(EXPORT railwatt FILE railwatt-config.cmake NAMESPACE railwatt::
        DESTINATION ${package_folder})
write_basic_package_version_file(railwatt-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/railwatt-config-version.cmake DESTINATION ${package_folder})

file(RELATIVE_PATH include_from_lib ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
get_target_property(static_needs railwatt_static INTERFACE_LINK_LIBRARIES)
list(JOIN static_needs " " static_needs)
configure_file(cmake/railwatt.pc.in railwatt.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/railwatt.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_STRIP_FILES ON)
  set(CPACK_PACKAGE_CONTACT "The railwatt project")
  set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "Dispatches converters, plants, batteries and renewables at
least expected cost. With a C library that holds the controller and a QP solver.")
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
  if(NOT RAILWATT_CORE_ONLY)
    set(CPACK_DEBIAN_PACKAGE_DEPENDS tzdata)
  endif()
  include(CPack)
endif()
