# A user's project that fetches pco from the git repository at PCO_URL.
cmake_minimum_required(VERSION 3.22)
project(consumer LANGUAGES C)

include(FetchContent)
FetchContent_Declare(pco GIT_REPOSITORY ${PCO_URL} GIT_TAG main)
FetchContent_MakeAvailable(pco)

add_executable(main_job main_job.c)
target_link_libraries(main_job PRIVATE pco::pco)
