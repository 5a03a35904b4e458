# Posse behind the IPASIR interface. The libraries export its ten functions and nothing else.
function(posse_ipasir_part name)
  add_library(posse_ipasir_${name} OBJECT ${name}.cpp)
  target_include_directories(posse_ipasir_${name} PRIVATE ..)
  target_compile_definitions(posse_ipasir_${name} PRIVATE POSSE_VERSION="${PROJECT_VERSION}")
  target_link_libraries(posse_ipasir_${name} PUBLIC posse_api)
endfunction()
posse_ipasir_part(interface)
posse_ipasir_part(alone)
posse_ipasir_part(under_mpi)

function(posse_ipasir_library name file ranks)
  add_library(posse_${name} SHARED)
  add_library(Posse::${name} ALIAS posse_${name})
  set_target_properties(posse_${name} PROPERTIES OUTPUT_NAME ${file} EXPORT_NAME ${name}
    LINKER_LANGUAGE CXX VERSION ${PROJECT_VERSION} SOVERSION 1
    LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
  target_include_directories(posse_${name} INTERFACE
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  target_link_libraries(posse_${name} PRIVATE posse_ipasir_interface posse_ipasir_${ranks})
  target_link_options(posse_${name} PRIVATE LINKER:--as-needed
    "LINKER:--version-script,${CMAKE_CURRENT_SOURCE_DIR}/exports.map")
  if(NOT POSSE_SANITIZE) # Clang puts the sanitizers' own functions into the program
    target_link_options(posse_${name} PRIVATE LINKER:--no-undefined)
  endif()
endfunction()
posse_ipasir_library(ipasir posse-ipasir alone)
posse_ipasir_library(ipasir_mpi posse-ipasir-mpi under_mpi)
# Its exit handler must outlast a dlclose.
target_link_options(posse_ipasir_mpi PRIVATE LINKER:-z,nodelete)

# The archive holds all layers. A linker takes none of the parts that need MPI.
set(parts base cnf check proof flip snapshot cdcl engine dpll session local tree learning structure
  external exchange planning runtime driver api ipasir_interface ipasir_alone)
list(TRANSFORM parts REPLACE ".+" "$<TARGET_OBJECTS:posse_\\0>")
add_library(posse_ipasir_static STATIC ${parts})
set_target_properties(posse_ipasir_static PROPERTIES OUTPUT_NAME posse-ipasir LINKER_LANGUAGE CXX
  ARCHIVE_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
