cmake_minimum_required(VERSION 3.22)
project(Pigeons LANGUAGES CXX)

find_package(Posse REQUIRED)
add_executable(pigeons pigeons.cpp)
target_link_libraries(pigeons PRIVATE Posse::posse)
