include(GoogleTest)

file(GLOB sources CONFIGURE_DEPENDS support/*.cpp unit/*.cpp fuzz/properties.cpp)
posse_unoptimised_program(posse_tests SOURCES ${sources}
  USES api check generate NEEDS GTest::gtest_main)
target_include_directories(posse_tests PRIVATE "${CMAKE_CURRENT_SOURCE_DIR}")
# The engine of the architecture page, as it stands there.
set(page "${PROJECT_SOURCE_DIR}/docs/internals/architecture.md")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${page}")
file(READ "${page}" text)
string(REGEX MATCH "```cpp\n([^`]*)```" block "${text}")
file(GENERATE OUTPUT "${CMAKE_CURRENT_BINARY_DIR}/manual/example_engine.inc" CONTENT "${CMAKE_MATCH_1}")
target_include_directories(posse_tests PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")
target_compile_definitions(posse_tests PRIVATE POSSE_SAMPLES="${CMAKE_CURRENT_SOURCE_DIR}/samples"
  POSSE_IPASIR_LIBRARY="$<TARGET_FILE:posse_ipasir>")
add_dependencies(posse_tests posse_ipasir)
set_source_files_properties(support/brute_force.cpp PROPERTIES COMPILE_OPTIONS -O2)
gtest_discover_tests(posse_tests DISCOVERY_TIMEOUT 600 NO_PRETTY_VALUES PROPERTIES LABELS unit TIMEOUT 600)

add_subdirectory(cdcl)

# Under a sanitizer only the unit tests run.
if(POSSE_SANITIZE)
  return()
endif()

# The system tests build these as a user would. Here they meet the warnings and the linter.
add_library(posse_callers OBJECT embed/collective.cpp embed/ipasir_caller.c embed/faulty_ipasir.c
  embed/ipasir_host.c ../docs/example/pigeons.cpp fuzz/entry.cpp)
target_include_directories(posse_callers PRIVATE "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(posse_callers PRIVATE Posse::posse)
target_compile_options(posse_callers PRIVATE -O0)
set_target_properties(posse_callers PROPERTIES UNITY_BUILD OFF)

# The first python3 on PATH may not be the one that has the system's packages.
function(posse_has_pytest result candidate)
  execute_process(COMMAND "${candidate}" -c "import pytest" RESULT_VARIABLE failed ERROR_QUIET)
  if(failed)
    set(${result} FALSE PARENT_SCOPE)
  endif()
endfunction()
if(CMAKE_VERSION VERSION_GREATER_EQUAL 3.25)
  find_program(POSSE_PYTHON python3 HINTS /usr/bin VALIDATOR posse_has_pytest)
else()
  find_program(POSSE_PYTHON python3 HINTS /usr/bin)
endif()
if(NOT POSSE_PYTHON)
  message(WARNING "No python3 with pytest was found, so the system tests are left out")
  return()
endif()

file(GLOB scripts CONFIGURE_DEPENDS system/test_*.py)
foreach(script ${scripts})
  get_filename_component(name "${script}" NAME_WE)
  add_test(NAME system.${name}
    COMMAND "${POSSE_PYTHON}" -B -m pytest -q -rs -p no:cacheprovider "${script}")
  # The tests that wait for Slurm are the longest, so they start first, and the short unit tests last.
  file(STRINGS "${script}" slurm REGEX "^from cluster import")
  if(slurm)
    set_property(TEST system.${name} PROPERTY COST 1000)
  else()
    set_property(TEST system.${name} PROPERTY COST 100)
  endif()
  # pytest's exit code 5 means that the whole file was skipped.
  set_tests_properties(system.${name} PROPERTIES
    ENVIRONMENT "POSSE=$<TARGET_FILE:posse>" LABELS system TIMEOUT 900 SKIP_RETURN_CODE 5)
endforeach()
set_property(TEST system.test_cli system.test_inputs system.test_proof system.test_series
  APPEND PROPERTY LABELS quick)
