file(GLOB experiments CONFIGURE_DEPENDS experiments/*.cpp)
add_executable(posse_papers ${experiments})
target_link_libraries(posse_papers PRIVATE posse_planning posse_generate Threads::Threads)
target_compile_options(posse_papers PRIVATE -O0)

find_package(benchmark QUIET)
if(benchmark_FOUND)
  add_executable(posse_bench kernels.cpp)
  target_link_libraries(posse_bench PRIVATE posse_planning posse_generate benchmark::benchmark_main)
endif()

add_executable(posse_simulate simulate.cpp)
target_link_libraries(posse_simulate PRIVATE posse_driver CLI11::CLI11)
target_compile_options(posse_simulate PRIVATE -O0)

add_executable(posse_replay replay.cpp)
target_link_libraries(posse_replay PRIVATE posse_api CLI11::CLI11)
target_compile_options(posse_replay PRIVATE -O0)
