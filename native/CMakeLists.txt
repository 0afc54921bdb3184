cmake_minimum_required(VERSION 3.16)
set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build")
project(hunch_rtm LANGUAGES C)

list(APPEND CMAKE_MODULE_PATH "${CMAKE_CURRENT_SOURCE_DIR}/../cmake")
include(StrictC)
include(Sanitizers)
include(JniHeaders)

set(core_sources src/features.c src/support.c src/transaction.c)
include_directories(include)

add_library(hunch_rtm SHARED ${core_sources} src/jni_binding.c)
target_link_libraries(hunch_rtm PRIVATE jni_headers)
install(TARGETS hunch_rtm)

add_library(rtm_emulator SHARED test/emulator.c)

enable_testing()

# Adds test/SOURCE.c as a test, linked to the given libraries in their order.
function(add_rtm_test name source)
  set(skipped 77)
  add_executable(${name} test/${source}.c)
  target_link_libraries(${name} PRIVATE ${ARGN})
  target_compile_definitions(${name} PRIVATE SKIPPED=${skipped})
  if(rtm_emulator IN_LIST ARGN)
    target_compile_definitions(${name} PRIVATE EMULATED)
  endif()
  add_test(NAME ${name} COMMAND ${name})
  # The module allocates nothing, and the leak checker needs ptrace, which containers may refuse.
  set_tests_properties(${name} PROPERTIES
    SKIP_RETURN_CODE ${skipped} TIMEOUT 60 ENVIRONMENT ASAN_OPTIONS=detect_leaks=0)
endfunction()

function(add_rtm_tests suffix module)
  add_rtm_test(hardware${suffix} transactions ${module})
  add_rtm_test(emulated${suffix} transactions rtm_emulator ${module})
  add_rtm_test(statuses${suffix} statuses rtm_emulator ${module})
endfunction()

add_rtm_tests("" hunch_rtm)

if(TARGET sanitizers)
  add_library(hunch_rtm_sanitized SHARED ${core_sources})
  target_link_libraries(hunch_rtm_sanitized PUBLIC sanitizers)
  add_rtm_tests(_sanitized hunch_rtm_sanitized)
endif()
