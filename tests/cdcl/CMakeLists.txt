# The model-based tester of the CDCL solver. `posse_cdcl_tester --help` says how to run it.
file(GLOB parts CONFIGURE_DEPENDS *.cpp)
list(FILTER parts EXCLUDE REGEX "(/main|_test)\\.cpp$")
add_library(posse_cdcl_testing STATIC ${parts})
target_link_libraries(posse_cdcl_testing PUBLIC posse_cdcl)
add_executable(posse_cdcl_tester main.cpp)
target_link_libraries(posse_cdcl_tester PRIVATE posse_cdcl_testing)

file(GLOB tests CONFIGURE_DEPENDS *_test.cpp)
posse_unoptimised_program(posse_cdcl_tests SOURCES ${tests}
  USES cdcl NEEDS posse_cdcl_testing GTest::gtest_main)
gtest_discover_tests(posse_cdcl_tests DISCOVERY_TIMEOUT 600 PROPERTIES LABELS unit TIMEOUT 600)

if(POSSE_SANITIZE)
  add_test(NAME cdcl.seeded_cases COMMAND posse_cdcl_tester --cases 3000)
else()
  add_test(NAME cdcl.seeded_cases COMMAND posse_cdcl_tester --cases 20000 --coverage)
endif()
# Each of these once failed.
file(GLOB cases CONFIGURE_DEPENDS cases/*.case)
add_test(NAME cdcl.stored_cases COMMAND posse_cdcl_tester --no-shrink --failures 100 ${cases})
set_tests_properties(cdcl.seeded_cases cdcl.stored_cases PROPERTIES LABELS unit TIMEOUT 600)
