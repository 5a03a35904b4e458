cmake_minimum_required(VERSION 3.22)
project(Posse VERSION 0.1.0 LANGUAGES C CXX)

option(POSSE_TESTS "Build the tests, if GoogleTest is found" ON)
option(POSSE_BENCHMARKS "Build the programs of bench/" ON)
option(POSSE_UNITY "Compile each folder as one file; OFF is quicker after a change to one source" ON)
option(POSSE_WERROR "Treat compiler warnings as errors" OFF)
option(POSSE_CHECKING "Keep assertions, and let the CDCL solver verify all that it derives" OFF)
option(POSSE_FUZZ "Build the libFuzzer targets; needs Clang" OFF)
set(POSSE_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
# A source spends most of its compile time on the headers and templates that its neighbours use too.
set(CMAKE_UNITY_BUILD ${POSSE_UNITY})
set(CMAKE_UNITY_BUILD_BATCH_SIZE 20 CACHE STRING "How many sources of tests are joined; 0 for all")
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")

# Contracted floating point would make a search depend on the compiler and the CPU.
add_compile_options(-Wall -Wextra -Wshadow -ffp-contract=off)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # GCC stops inlining once a large file has grown by 40 %. A joined folder would reach that bound,
  # and its hot loops would be slower. GCC also takes its sources for headers, and warns of them.
  add_compile_options(--param=large-unit-insns=1000000
    $<$<COMPILE_LANGUAGE:CXX>:-Wno-subobject-linkage>)
endif()
if(POSSE_WERROR)
  add_compile_options(-Werror)
endif()
if(POSSE_CHECKING)
  add_compile_definitions(POSSE_CHECKING)
  add_compile_options(-UNDEBUG)
endif()
if(POSSE_SANITIZE)
  add_compile_options(-fsanitize=${POSSE_SANITIZE} -fno-sanitize-recover=all)
  add_link_options(-fsanitize=${POSSE_SANITIZE})
  if(POSSE_SANITIZE MATCHES address AND CMAKE_CXX_COMPILER_ID STREQUAL Clang)
    add_compile_definitions(__SANITIZE_ADDRESS__) # as GCC does
  endif()
endif()

if(POSSE_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()

include(GNUInstallDirs)
find_package(Threads REQUIRED)
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS C CXX)
if(POLICY CMP0167)
  cmake_policy(SET CMP0167 NEW) # Boost's own package, not the module that CMake has dropped
endif()
find_package(Boost 1.74 REQUIRED COMPONENTS context mpi serialization)
find_package(spdlog REQUIRED)
find_package(fmt REQUIRED)
find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(ZLIB REQUIRED)
find_package(LibLZMA REQUIRED)
find_package(BZip2 REQUIRED)

# Finds a library that has no CMake package. CMAKE_PREFIX_PATH says where else to look.
function(posse_import target header library)
  find_path(${target}_INCLUDE_DIR ${header} REQUIRED)
  find_library(${target}_LIBRARY ${library} REQUIRED)
  add_library(imported::${target} UNKNOWN IMPORTED)
  set_target_properties(imported::${target} PROPERTIES
    IMPORTED_LOCATION "${${target}_LIBRARY}"
    INTERFACE_INCLUDE_DIRECTORIES "${${target}_INCLUDE_DIR}")
endfunction()
posse_import(zstd zstd.h zstd)
posse_import(magic magic.h magic)

# For a program that is slow to optimise and spends its time in the layers that it links. Of the
# copies of an inline function the linker keeps the first, so the layers' objects go in front:
# their loops would otherwise call this program's unoptimised copies.
function(posse_unoptimised_program target)
  cmake_parse_arguments(PROGRAM "" "" "SOURCES;USES;NEEDS" ${ARGN})
  add_executable(${target} ${PROGRAM_SOURCES})
  target_compile_options(${target} PRIVATE -O0)
  list(TRANSFORM PROGRAM_USES PREPEND posse_)
  target_link_libraries(${target} PRIVATE ${PROGRAM_USES} ${PROGRAM_NEEDS})
  foreach(layer ${PROGRAM_USES})
    get_property(objects TARGET ${layer} PROPERTY POSSE_OBJECTS)
    target_link_options(${target} PRIVATE ${objects})
  endforeach()
endfunction()

# Libraries from modules or a private prefix are found again after installing.
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)
add_subdirectory(src)
add_subdirectory(packaging)
if(POSSE_FUZZ)
  add_subdirectory(tests/fuzz)
endif()

if(POSSE_TESTS)
  find_package(GTest)
  if(GTest_FOUND)
    enable_testing()
    add_subdirectory(tests)
  endif()
endif()
if(POSSE_BENCHMARKS)
  add_subdirectory(bench)
endif()
