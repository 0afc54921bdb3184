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

add_library(rtm_emulator SHARED test/emulator.c test/single_step.c)

enable_testing()

set(skipped 77)
set(trapping "${CMAKE_CURRENT_BINARY_DIR}/trapping")

# Adds test/SOURCE.c as a test, linked to the given libraries in their order.
function(add_rtm_test name source)
  add_executable(${name} test/${source}.c)
  target_link_libraries(${name} PRIVATE ${ARGN})
  add_test(NAME ${name} COMMAND ${name})
  # The module allocates nothing, and the leak checker needs ptrace, which containers may refuse.
  set_tests_properties(${name} PROPERTIES TIMEOUT 60 ENVIRONMENT ASAN_OPTIONS=detect_leaks=0)
  if(rtm_emulator IN_LIST ARGN)
    target_compile_definitions(${name} PRIVATE EMULATED)
    set_property(TEST ${name} APPEND PROPERTY ENVIRONMENT "LD_LIBRARY_PATH=${trapping}")
    # A run path, unlike an rpath, gives way to LD_LIBRARY_PATH.
    target_link_options(${name} PRIVATE LINKER:--enable-new-dtags)
  else()
    target_compile_definitions(${name} PRIVATE SKIPPED=${skipped})
    set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE ${skipped})
  endif()
endfunction()

function(add_rtm_tests suffix module)
  set(copy "${trapping}/lib${module}.so")
  set(script "${CMAKE_CURRENT_SOURCE_DIR}/test/make-trapping")
  add_custom_command(OUTPUT "${copy}" DEPENDS ${module} "${script}" VERBATIM
    COMMAND sh "${script}" "${CMAKE_OBJDUMP}" $<TARGET_FILE:${module}> "${copy}")
  add_custom_target(trapping${suffix} ALL DEPENDS "${copy}")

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
