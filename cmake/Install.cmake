# What `cmake --install` and CPack put in place. The tree can be moved as a whole.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)
set(templates ${CMAKE_CURRENT_LIST_DIR}/install)

# scripts/build-starpu leaves this stamp. Its StarPU lives in a cache, which may be gone tomorrow.
set(starpu_is_private OFF)
if(EXISTS ${STARPU_PREFIX}/complete)
  set(starpu_is_private ON)
endif()
option(OHMSTAR_BUNDLE_STARPU "Install a private copy of StarPU's libraries" ${starpu_is_private})

set(private_libdir ${CMAKE_INSTALL_LIBDIR}/ohmstar)
if(OHMSTAR_BUNDLE_STARPU)
  foreach(library IN LISTS STARPU_LINK_LIBRARIES)
    if(library MATCHES "/libstarpu[^/]*$")
      file(GLOB versions ${library}.*)
      install(PROGRAMS ${versions} DESTINATION ${private_libdir})
    endif()
  endforeach()
  # Their own search path names the cache.
  install(CODE "set(folder \"${private_libdir}\")")
  install(CODE [[
    cmake_path(ABSOLUTE_PATH folder BASE_DIRECTORY "${CMAKE_INSTALL_PREFIX}")
    file(GLOB libraries "$ENV{DESTDIR}${folder}/libstarpu*")
    foreach(library IN LISTS libraries)
      file(RPATH_REMOVE FILE "${library}")
    endforeach()]])
  install(FILES ${templates}/NOTICE scripts/build-starpu DESTINATION ${CMAKE_INSTALL_DOCDIR}/starpu)
  # DT_RPATH, unlike DT_RUNPATH, also serves the libraries that StarPU needs.
  target_link_options(ohmstar_shared PRIVATE LINKER:--disable-new-dtags)
  set(library_rpath $ORIGIN/ohmstar ${CUDAToolkit_LIBRARY_DIR} ${CMAKE_INSTALL_RPATH})
  set_target_properties(ohmstar_shared PROPERTIES INSTALL_RPATH "${library_rpath}")
else()
  # Libraries from modules or a home folder are found without LD_LIBRARY_PATH.
  set_target_properties(ohmstar_shared PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
endif()

file(RELATIVE_PATH bin_to_lib ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set_target_properties(ohmstar PROPERTIES INSTALL_RPATH $ORIGIN/${bin_to_lib})
install(TARGETS ohmstar)
install(TARGETS ohmstar_shared EXPORT Ohmstar INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/ohmstar TYPE INCLUDE)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/Ohmstar)
install(EXPORT Ohmstar NAMESPACE Ohmstar:: FILE OhmstarConfig.cmake DESTINATION ${package_dir})
write_basic_package_version_file(OhmstarConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/OhmstarConfigVersion.cmake DESTINATION ${package_dir})

file(RELATIVE_PATH lib_to_include ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(${templates}/ohmstar.pc.in ohmstar.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/ohmstar.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

configure_file(${templates}/ohmstar.1.in ohmstar.1 @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/ohmstar.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${templates}/completion.bash RENAME ohmstar
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(DIRECTORY apps/cases apps/examples DESTINATION ${CMAKE_INSTALL_DATADIR}/ohmstar)
install(DIRECTORY perfmodels DESTINATION ${CMAKE_INSTALL_DATADIR}/ohmstar OPTIONAL)
install(DIRECTORY docs TYPE DOC)
install(FILES LICENSE README.md TYPE DOC OPTIONAL)

set(CPACK_GENERATOR TGZ)
if(EXISTS /etc/debian_version)
  set(CPACK_GENERATOR DEB)
endif()
set(CPACK_PACKAGE_NAME ohmstar)
set(CPACK_PACKAGE_CONTACT "The Ohmstar project")
set(CPACK_PACKAGE_VENDOR ${CPACK_PACKAGE_CONTACT})
set(CPACK_PACKAGE_DESCRIPTION
    "A finite-volume solver whose tiles are StarPU tasks over CPU cores, GPUs and MPI ranks.")
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS openmpi-bin)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS_PRIVATE_DIRS ${STARPU_LIBRARY_DIRS} ${CUDAToolkit_LIBRARY_DIR})
include(CPack)
