# One library for each folder. It finds only the headers of the folders that it USES, because each
# folder reaches the include path through a link of its own.
function(posse_layer folder)
  cmake_parse_arguments(LAYER "" "" "USES;NEEDS" ${ARGN})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp ${folder}/*.c)
  list(FILTER sources EXCLUDE REGEX "/cli/(main|allocator)\\.cpp$")
  get_filename_component(name ${folder} NAME)
  add_library(posse_${name} STATIC ${sources})
  set(headers "${CMAKE_CURRENT_BINARY_DIR}/headers-${name}")
  get_filename_component(parent "${headers}/${folder}" DIRECTORY)
  file(MAKE_DIRECTORY "${parent}")
  file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}/${folder}" "${headers}/${folder}" SYMBOLIC)
  target_include_directories(posse_${name} PUBLIC "${headers}")
  list(TRANSFORM LAYER_USES PREPEND posse_)
  target_link_libraries(posse_${name} PUBLIC ${LAYER_USES} PRIVATE ${LAYER_NEEDS})
endfunction()

posse_layer(base NEEDS Threads::Threads)
target_include_directories(posse_base PUBLIC ../include)
target_link_libraries(posse_base PUBLIC fmt::fmt PRIVATE Boost::headers)
posse_layer(cnf USES base
  NEEDS ZLIB::ZLIB LibLZMA::LibLZMA BZip2::BZip2 imported::zstd imported::magic)
posse_layer(generate USES cnf)
posse_layer(check USES cnf)
posse_layer(proof USES cnf)
posse_layer(flip USES cnf)
posse_layer(snapshot USES cnf)
posse_layer(cdcl USES flip check snapshot)
posse_layer(engine USES proof snapshot NEEDS Boost::context)
posse_layer(dpll USES engine)
posse_layer(session USES engine cdcl)
posse_layer(searches/local USES dpll flip)
posse_layer(searches/tree USES dpll local)
posse_layer(searches/learning USES dpll session)
posse_layer(searches/structure USES dpll session NEEDS imported::nauty)
posse_layer(searches/external USES engine NEEDS ${CMAKE_DL_LIBS})
posse_layer(exchange USES engine NEEDS ZLIB::ZLIB)
posse_layer(planning USES local tree learning structure external exchange)
posse_layer(runtime USES planning)
posse_layer(mpi USES runtime NEEDS Boost::mpi Boost::serialization MPI::MPI_CXX)
posse_layer(driver USES mpi)
posse_layer(api USES driver)
target_link_libraries(posse_api PUBLIC MPI::MPI_CXX)
posse_layer(cli USES driver generate check
  NEEDS spdlog::spdlog CLI11::CLI11 nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus)
target_compile_definitions(posse_cli PRIVATE POSSE_VERSION="${PROJECT_VERSION}")
# These folders are mostly library templates, off the hot path and slow to optimise.
target_compile_options(posse_cli PRIVATE -O1)
target_compile_options(posse_mpi PRIVATE -O1)
# These spend most of their compile time on the same headers.
set_target_properties(posse_exchange posse_planning posse_runtime posse_driver posse_cli
  PROPERTIES UNITY_BUILD ON)

add_executable(posse cli/main.cpp cli/allocator.cpp)
target_link_libraries(posse PRIVATE posse_cli)

# The library exports include/posse and nothing else.
add_library(posse_library SHARED $<TARGET_OBJECTS:posse_api>)
add_library(Posse::posse ALIAS posse_library)
set_target_properties(posse_library PROPERTIES OUTPUT_NAME posse EXPORT_NAME posse
  LINKER_LANGUAGE CXX VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
target_include_directories(posse_library INTERFACE
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_features(posse_library INTERFACE cxx_std_20)
target_link_libraries(posse_library PUBLIC MPI::MPI_CXX PRIVATE posse_driver)
target_link_options(posse_library PRIVATE LINKER:--exclude-libs,ALL)

add_subdirectory(ipasir)

# GCC 14 warns of the alternatives that a moved std::variant does not hold.
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 14)
  set_property(SOURCE runtime/links.cpp APPEND PROPERTY COMPILE_OPTIONS -Wno-maybe-uninitialized)
endif()
