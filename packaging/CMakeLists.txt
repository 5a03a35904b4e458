# What `cmake --install` and CPack deliver. The scripts find each other through bin/ and share/,
# so those two names are fixed, and a prefix can be moved.
include(CMakePackageConfigHelpers)
set(top "${PROJECT_SOURCE_DIR}")
set(here "${CMAKE_CURRENT_BINARY_DIR}")

add_custom_command(OUTPUT posse.1.gz posse.bash
  COMMAND posse reference --format man > posse.1
  COMMAND gzip -9nf posse.1
  COMMAND posse reference --format bash > posse.bash
  DEPENDS posse)
add_custom_target(posse_package ALL DEPENDS posse.1.gz posse.bash posse_library posse_ipasir
  posse_ipasir_mpi posse_ipasir_static)

function(install_link target name folder)
  file(MAKE_DIRECTORY "${here}/links/${folder}")
  file(CREATE_LINK "${target}" "${here}/links/${folder}/${name}" SYMBOLIC)
  install(FILES "${here}/links/${folder}/${name}" DESTINATION "${folder}")
endfunction()

install(TARGETS posse DESTINATION bin)
install(PROGRAMS "${top}/launch/posse-run" DESTINATION bin)
install(PROGRAMS "${top}/slurm/posse-sbatch" "${top}/slurm/solve.sbatch" "${top}/slurm/sweep.sbatch"
  DESTINATION share/posse/slurm)
install(PROGRAMS "${top}/bench/posse-study" DESTINATION share/posse)
install(DIRECTORY "${top}/bench/posse_study" "${top}/bench/studies" DESTINATION share/posse
  PATTERN __pycache__ EXCLUDE)
install_link(../share/posse/slurm/posse-sbatch posse-sbatch bin)
install_link(../share/posse/posse-study posse-study bin)

install(FILES "${here}/posse.1.gz" DESTINATION share/man/man1)
install_link(posse.1.gz posse-run.1.gz share/man/man1)
install(FILES "${here}/posse.bash" DESTINATION share/bash-completion/completions RENAME posse)
install_link(posse posse-run share/bash-completion/completions)

install(FILES "${top}/README.md" "${top}/CHANGELOG.md" DESTINATION share/doc/posse)
install(FILES "${top}/LICENSE" DESTINATION share/doc/posse RENAME copyright)
install(DIRECTORY "${top}/docs" DESTINATION share/doc/posse)
# These libraries become part of the program, so their notices go with it.
foreach(package libcli11-dev nlohmann-json3-dev libtomlplusplus-dev libspdlog-dev)
  install(FILES /usr/share/doc/${package}/copyright DESTINATION share/doc/posse/notices
    RENAME ${package} OPTIONAL)
endforeach()

set(config "${CMAKE_INSTALL_LIBDIR}/cmake/Posse")
install(TARGETS posse_library posse_ipasir posse_ipasir_mpi EXPORT Posse)
install(TARGETS posse_ipasir_static)
install(DIRECTORY "${top}/include/posse" TYPE INCLUDE)
install(EXPORT Posse NAMESPACE Posse:: FILE PosseTargets.cmake DESTINATION "${config}")
write_basic_package_version_file(PosseConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES PosseConfig.cmake "${here}/PosseConfigVersion.cmake" DESTINATION "${config}")

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME posse)
set(CPACK_PACKAGE_CONTACT "The Posse authors")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "distributed portfolio SAT solver")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
  "MPI ranks run different searches on one formula, exchange clauses,
assignments and subtrees, and stop at the first answer. With launch and
Slurm scripts, a tool for scaling studies, and a C++ library.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "openmpi-bin, python3 (>= 3.11), python3-matplotlib, python3-tqdm")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libopenmpi-dev, slurm-client, bash-completion")
set(CPACK_STRIP_FILES ON)
include(CPack)
