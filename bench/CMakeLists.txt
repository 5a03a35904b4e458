file(GLOB experiments CONFIGURE_DEPENDS experiments/*.cpp)
posse_unoptimised_program(posse_papers SOURCES ${experiments}
  USES planning generate NEEDS Threads::Threads)

find_package(benchmark QUIET)
if(benchmark_FOUND)
  add_executable(posse_bench kernels.cpp)
  target_link_libraries(posse_bench PRIVATE posse_planning posse_generate benchmark::benchmark_main)
endif()

posse_unoptimised_program(posse_simulate SOURCES simulate.cpp USES driver NEEDS CLI11::CLI11)
posse_unoptimised_program(posse_profile SOURCES profile.cpp USES planning NEEDS CLI11::CLI11)
posse_unoptimised_program(posse_replay SOURCES replay.cpp USES api NEEDS CLI11::CLI11)
